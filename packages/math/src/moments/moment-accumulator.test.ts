import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { Random } from '../distributions/random.js';
import { MomentAccumulator } from './moment-accumulator.js';
import { momentThreshold } from './moment-threshold.js';

const filled = (samples, order = 4) => samples.reduce((sum, sample) => sum.add(sample), new MomentAccumulator(order));

test('accumulators merge, directly or through JSON, to the moments of all their samples', () => {
  const samples = minLength =>
    fc.array(
      fc.integer({ min: 1, max: 1e6 }).map(n => n / 100),
      { minLength, maxLength: 30 },
    );
  fc.assert(
    fc.property(samples(0), samples(0), samples(1), (a, b, c) => {
      const merged = filled(a)
        .merge(filled(b))
        .merge(JSON.parse(JSON.stringify(filled(c).result())))
        .result();
      const all = [...a, ...b, ...c];
      expect(merged.count).toBe(all.length);
      expect(merged.largest).toEqual(all.toSorted((x, y) => y - x).slice(0, 10));
      merged.moments.forEach((moment, i) => {
        expect((moment * all.length) / all.reduce((sum, x) => sum + x ** (i + 1), 0)).toBeCloseTo(1, 12);
      });
    }),
    { numRuns: runs(50) },
  );
});

test('a million equal samples lose no digits, so their limit is that value', () => {
  const estimate = filled(new Array(1e6).fill(0.1), 6).result();
  expect(estimate.moments[5] / 1e-6).toBeCloseTo(1, 14);
  expect(momentThreshold(estimate, 0.01)).toBeCloseTo(0.1, 5);
});

test('it warns when a few samples carry the top moment', () => {
  const random = new Random(1);
  const accumulator = filled(Array.from({ length: 100_000 }, () => random.exponential()));
  expect(accumulator.result().warning).toBeNull();
  expect(accumulator.add(100).result().warning).toMatch(/10 largest of 100001 samples carry 98% of moment 4/);
});

test('bad samples and estimates are refused and change nothing', () => {
  const accumulator = filled([1, 2]);
  expect(() => accumulator.add(-1)).toThrow(/sample is -1/);
  expect(() => accumulator.add(Number.NaN)).toThrow(/sample is NaN/);
  expect(() => accumulator.merge(filled([1], 2))).toThrow(/moments has 2 entries: it needs 4/);
  expect(accumulator.result()).toEqual(filled([1, 2]).result());
  expect(() => filled([]).result()).toThrow(/no samples/);
  expect(() => filled([1e100]).result()).toThrow(/overflowed/);
});
