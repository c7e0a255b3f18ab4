import { checkpointed } from '@residua/core';
import fc from 'fast-check';
import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { incidents } from './incidents.js';

const framesOf = scores =>
  scores.map((score, k) => ({ t: 10 * k, score, alarm: score > 1, suspects: score > 1 ? [score] : [] }));

testOperatorContract('incidents', () => incidents({ gap: 1 }), framesOf([0, 2, 0, 3, 2, 0, 0, 4]));

test('incidents are the alarms, split where more than the gap is quiet', () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { maxLength: 50, size: 'max' }), fc.nat(3), (alarms, gap) => {
      const text = alarms.map(Number).join('');
      const expected = [...text.matchAll(new RegExp(`1(0{0,${gap}}1)*`, 'g'))].flatMap(({ 0: run, index }, i) => [
        [i + 1, 'open', index, index, 1],
        [
          i + 1,
          index + run.length + gap < text.length ? 'closed' : 'ongoing',
          index,
          index + run.length - 1,
          run.replaceAll('0', '').length,
        ],
      ]);
      const found = through(
        incidents({ gap }),
        alarms.map(alarm => ({ alarm })),
      );
      expect(found.map(({ id, status, start, end, alarms }) => [id, status, start.k, end.k, alarms])).toEqual(expected);
    }),
  );
});

test('an incident is announced at its first alarm', () => {
  const [source, seen] = [new Subject(), []];
  source.pipe(incidents()).subscribe(incident => seen.push(incident.status));
  source.next({ alarm: true });
  expect(seen).toEqual(['open']);
});

test('it has its peak, and its suspects by the weight of all its alarms', () => {
  const frames = framesOf([0, 2, 2, 2, 5, 2]);
  expect(through(incidents(), frames).at(-1)).toMatchObject({
    start: { k: 1, t: 10 },
    peak: { k: 4, t: 40, score: 5, frame: frames[4] },
    suspects: [2, 5],
  });
});

test('a field that no checkpoint can hold does not stop the graph from saving', () => {
  let from;
  const onCheckpoint = checkpoint => {
    from = checkpoint;
  };
  through(checkpointed(incidents(), { onCheckpoint }), [{ alarm: true, site: 'north', acknowledge: () => {} }]);
  expect(through(checkpointed(incidents(), { from }), [])[0].peak.frame).toEqual({ alarm: true, site: 'north' });
});

test('a stream with no detector is an error, and not a quiet plant', () => {
  expect(() => through(incidents(), [{ y: [1] }])).toThrow('alarm is missing: put a detector before it.');
});
