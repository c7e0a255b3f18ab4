import { judge, lift } from '@residua/core';
import fc from 'fast-check';
import { filter, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { inParallel, persist, vote } from './index.js';

/** A detector whose score is entry `i` of the frame's `y`. */
const reads = i => lift({ init: () => null, step: (_, frame) => judge(frame, `reads${i}`, frame.y[i], [i]) });
const score = fc.option(fc.constantFrom(0, 0.5, 1, 1.5, 2));
const log = [
  [2, 0],
  [2, 3],
  [0, 3],
  [2, 2],
  [0, 0],
  [2, 2],
].map(y => ({ y }));

testOperatorContract('vote', () => pipe(reads(0), reads(1), vote({ atLeast: 'all' })), log);
testOperatorContract('persist', () => pipe(reads(0), persist({ atLeast: 2, window: 3 })), log);
testOperatorContract('inParallel', () => inParallel({ a: pipe(reads(0), persist({ atLeast: 2 })), b: reads(1) }), log);

test('a vote alarms exactly when enough detectors do, and keeps their verdicts', () => {
  const quorum = fc.constantFrom([1, 1], [2, 2], [3, 3], ['majority', 2], ['all', 3]);
  fc.assert(
    fc.property(fc.tuple(score, score, score), quorum, (y, [atLeast, needed]) => {
      const [frame] = through(pipe(reads(0), reads(1), reads(2), vote({ atLeast })), [{ y }]);
      expect(frame.alarm).toBe(y.filter(entry => entry > 1).length >= needed);
      expect(frame.score > 1).toBe(frame.alarm);
      expect(frame.verdicts.map(verdict => verdict.score)).toEqual(y);
    }),
  );
});

test('a vote that can never pass is an error', () => {
  expect(() => through(pipe(reads(0), vote({ atLeast: 2 })), log)).toThrow(
    'it needs 2 votes, but has only 1 detector.',
  );
});

test('persist alarms exactly when enough of the latest judged frames did', () => {
  fc.assert(
    fc.property(
      fc.array(score, { maxLength: 30, size: 'max' }),
      fc.integer({ min: 1, max: 3 }),
      fc.nat(3),
      (scores, atLeast, extra) => {
        const window = atLeast + extra;
        const frames = through(
          pipe(reads(0), persist({ atLeast, window })),
          scores.map(entry => ({ y: [entry] })),
        );
        const latest = k =>
          scores
            .slice(0, k + 1)
            .filter(entry => entry !== null)
            .slice(-window);
        expect(frames.map(frame => frame.alarm)).toEqual(
          scores.map((entry, k) => entry !== null && latest(k).filter(other => other > 1).length >= atLeast),
        );
      },
    ),
  );
});

test('each branch gives one verdict of its own, under its name', () => {
  const graph = pipe(
    reads(0),
    inParallel({
      other: reads(1),
      silent: pipe(
        reads(0),
        filter(() => false),
      ),
    }),
  );
  const [{ verdicts, alarm }] = through(graph, log);
  expect(verdicts.map(({ detector, score }) => [detector, score])).toEqual([
    ['reads0', 2],
    ['other', 0],
    ['silent', null],
  ]);
  expect(alarm).toBe(true);
});

test('a branch that fails, or has no detector, is an error', () => {
  expect(() => through(inParallel({ a: reads(0) }), [{ y: [Number.NaN] }])).toThrow('the score is NaN');
  expect(() => through(inParallel({ a: pipe() }), log)).toThrow('the branch "a" has no detector');
});
