import fc from 'fast-check';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { runs } from '../../../../test/support/runs.js';
import { alignTelemetry } from './align-telemetry.js';

const detection = { columns: ['a', 'b'], interval: 1000 };
const rowsOf = (messages, lateness?: number) =>
  through(alignTelemetry(detection, { lateness }, { onDrop() {} }), messages);
const timed = (perSecond: number) => (i: number) => ({
  plant: '',
  t: 1000 * Math.floor(i / perSecond),
  sequence: null,
  y: [i, Math.sin(i)],
});
const forms = {
  'timed samples': timed(1),
  'samples that share a time with 200 others': timed(201),
  'numbered samples': (i: number) => ({ plant: '', t: null, sequence: i, y: [1, 2] }),
  'single readings': (i: number) => ({ plant: '', t: 1000 * (i >> 1), sensor: 'ab'[i % 2], value: Math.sin(i) }),
};

test.each(Object.entries(forms))('however many %s are delivered again, the rows stay the same', (_, message) => {
  const sent = Array.from({ length: 700 }, (_, i) => message(i));
  const breaks = fc.array(fc.tuple(fc.nat(700), fc.nat(700)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(breaks, fc.constantFrom(undefined, 3000), (connections, lateness) => {
      const arrived = sent.flatMap((item, i) => [
        ...connections.flatMap(([at, back]) => (at === i ? sent.slice(Math.max(0, i - back), i) : [])),
        item,
      ]);
      expect(rowsOf(arrived, lateness)).toEqual(rowsOf(sent, lateness));
    }),
    { numRuns: runs(30) },
  );
});

test('a clock that is set back an hour, with new readings, costs 100 samples', () => {
  const sent = Array.from({ length: 4500 }, (_, i) => ({ ...timed(1)(i), t: 1000 * (i < 4000 ? i : i - 3600) }));
  expect(rowsOf(sent).map(({ y }) => y[0])).toEqual([...sent.keys()].filter(i => i < 4000 || i >= 4100));
});
