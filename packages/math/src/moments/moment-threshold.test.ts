import fc from 'fast-check';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/moment-thresholds.json' with { type: 'json' };
import { runs } from '../../../../test/support/runs.js';
import { Random } from '../distributions/random.js';
import { MomentAccumulator } from './moment-accumulator.js';
import { momentThreshold, worstCaseRate } from './moment-threshold.js';
import { rateWithMargin } from './sample-margin.js';
import { families, lawThrough, tailBound } from './worst-law.js';

const normalised = atoms =>
  atoms.map(({ at, mass }) => ({ at, mass: mass / atoms.reduce((sum, a) => sum + a.mass, 0) }));
const momentOf = (law, power) => law.reduce((sum, { at, mass }) => sum + mass * at ** power, 0);
const momentsOf = (law, order) => Array.from({ length: order }, (_, i) => momentOf(law, i + 1));
const tailOf = (law, limit) => law.reduce((sum, { at, mass }) => (at > limit ? sum + mass : sum), 0);

const place = fc.oneof(
  fc.integer({ min: 0, max: 12 }),
  fc.integer({ min: 0, max: 100_000 }).map(n => n / 1000),
);
const atom = fc.record({ at: place, mass: fc.integer({ min: 0, max: 16 }).map(n => 2 ** -n) });
/** Often with so few atoms that the moments fix the law. */
const laws = fc.array(atom, { minLength: 1, maxLength: 9 }).map(normalised);
/** Spread out enough that many laws share their moments. */
const richLaws = fc
  .array(fc.integer({ min: 1, max: 100 }), { minLength: 8, maxLength: 8 })
  .map(masses => normalised(masses.map((mass, i) => ({ at: (i * i) / 20, mass }))));
const rates = fc.constantFrom(0.9, 0.3, 0.05, 0.01, 1e-3, 1e-6);
const orders = fc.integer({ min: 1, max: 8 });

test.each(reference.cases)(
  'the limit for $moments at $falseAlarmRate is a linear programme’s',
  ({ moments, falseAlarmRate, threshold }) => {
    expect(Math.abs(momentThreshold(moments, falseAlarmRate) / threshold - 1)).toBeLessThan(1e-4);
  },
);

test('one moment gives Markov’s bound, and two the lesser of Markov’s and Cantelli’s', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-3, max: 1e3, noNaN: true }), rates, (variance, rate) => {
      expect(momentThreshold([2], rate)).toBe(2 / rate);
      const least = Math.min(2 / rate, 2 + Math.sqrt((variance * (1 - rate)) / rate));
      expect(momentThreshold([2, 4 + variance], rate) / least).toBeCloseTo(1, 8);
    }),
    { numRuns: runs(50) },
  );
});

test('no law passes its own limit more often than promised', () => {
  fc.assert(
    fc.property(laws, orders, rates, (law, order, rate) => {
      expect(tailOf(law, momentThreshold(momentsOf(law, order), rate))).toBeLessThanOrEqual(rate);
    }),
    { numRuns: runs(500) },
  );
});

test('more moments never raise the limit', () => {
  fc.assert(
    fc.property(laws, orders, rates, (law, order, rate) => {
      const [fewer, more] = [order, order + 1].map(kept => momentThreshold(momentsOf(law, kept), rate));
      expect(more).toBeLessThanOrEqual(fewer * (1 + 1e-9));
    }),
    { numRuns: runs(300) },
  );
});

test('scaling the statistic scales the limit', () => {
  fc.assert(
    fc.property(richLaws, orders, rates, fc.integer({ min: -30, max: 30 }), (law, order, rate, exponent) => {
      const scaled = law.map(({ at, mass }) => ({ at: at * 10 ** exponent, mass }));
      const [plain, other] = [law, scaled].map(each => momentThreshold(momentsOf(each, order), rate));
      expect(other / 10 ** exponent / plain).toBeCloseTo(1, 6);
    }),
    { numRuns: runs(100) },
  );
});

test('a law with the same moments attains the bound, unless its top moment has escaped to infinity', () => {
  fc.assert(
    fc.property(richLaws, orders, rates, (law, order, rate) => {
      const moments = momentsOf(law, order);
      const limit = momentThreshold(moments, rate);
      expect(worstCaseRate(moments, limit) / rate).toBeCloseTo(1, 6);

      const worst = families([1, ...moments]).reduce((a, b) => (tailBound(b, limit) <= tailBound(a, limit) ? b : a));
      const atoms = lawThrough(worst, limit);
      expect(atoms.every(({ at, mass }) => at >= -1e-9 && mass >= 0)).toBe(true);
      expect(momentOf(atoms, 0)).toBeLessThan(1 + 1e-7);
      expect(tailOf(atoms, limit * (1 - 1e-9)) / rate).toBeCloseTo(1, 6);
      const ratios = moments.map((moment, i) => momentOf(atoms, i + 1) / moment);
      for (const ratio of ratios.slice(0, -1)) expect(ratio).toBeCloseTo(1, 6);
      expect(ratios.at(-1)).toBeLessThan(1 + 1e-6);
    }),
    { numRuns: runs(100) },
  );
});

test('the worst rate bounds every law at every limit, its own atoms and mean among them', () => {
  fc.assert(
    fc.property(laws, orders, place, (law, order, other) => {
      const moments = momentsOf(law, order);
      for (const limit of [other, moments[0], ...law.map(({ at }) => at)]) {
        const rate = worstCaseRate(moments, limit);
        expect(rate).toBeGreaterThanOrEqual(tailOf(law, limit) * (1 - 1e-6));
        expect(rate).toBeLessThanOrEqual(1);
      }
    }),
    { numRuns: runs(200) },
  );
});

test('moments that fix the law give its own quantile', () => {
  expect(momentThreshold([3, 9, 27, 81], 0.05)).toBeCloseTo(3, 4);
  expect(momentThreshold([0, 0], 0.05)).toBe(0);
  const moments = momentsOf(
    [
      { at: 1, mass: 0.9 },
      { at: 7, mass: 0.1 },
    ],
    6,
  );
  expect(momentThreshold(moments, 0.2)).toBeCloseTo(1, 4);
  expect(momentThreshold(moments, 0.01)).toBeCloseTo(7, 4);
});

test.each([
  [[1, 0.5], /moments\[1\] is too small/],
  [[1, 3, 8], /moments\[2\] is too small/],
  [[1, 3, 15, 80], /moments\[3\] is too small/],
  [[1, 1, 5], /moments\[2\] contradicts/],
  [[0, 1], /moments\[1\] must be 0/],
  [[-1], /moments\[0\] is -1/],
  [[1, Number.NaN], /moments\[1\] is NaN/],
  [[], /moments is a list of 0/],
  [undefined, /moments is missing/],
  [new Array(17).fill(1), /the limit is 16/],
])('the moments %j are refused by name', (moments, message) => {
  expect(() => momentThreshold(moments, 0.05)).toThrow(message);
  expect(() => worstCaseRate(moments, 2)).toThrow(message);
});

test('the margin allows as many samples above the limit as the binomial law does', () => {
  // scipy.stats.binom: P(X ≤ 38) = 0.0433 and P(X ≤ 39) = 0.0598 for 1000 trials at 5%.
  expect(rateWithMargin(0.05, 1000, 0.95)).toBeCloseTo(39 / 1000, 5);
  expect(rateWithMargin(0.05, 59, 0.95)).toBeCloseTo(1 / 59, 3);
  expect(() => rateWithMargin(0.05, 58, 0.95)).toThrow(/it takes 59/);
  expect(rateWithMargin(0.05, 1e10, 0.95)).toBeCloseTo(0.05 - 1.6449 * Math.sqrt((0.05 * 0.95) / 1e10), 9);
  expect(() => momentThreshold([1, 3], 0.05, { confidence: 0.9 })).toThrow(/needs the number of samples/);
});

test('with a confidence, limits from few samples keep the promise that often, and without one they do not', () => {
  // Rare, large outliers are the hard case: a small sample may hold too few.
  const random = new Random(1);
  const broken = [0, 0];
  for (let trial = 0; trial < 400; trial++) {
    const accumulator = new MomentAccumulator();
    for (let i = 0; i < 100; i++) accumulator.add(random.uniform() < 0.051 ? 100 : random.uniform());
    [{}, { confidence: 0.95 }].forEach((options, i) => {
      if (momentThreshold(accumulator.result(), 0.05, options) < 100) broken[i]++;
    });
  }
  expect(broken[0]).toBeGreaterThan(100);
  expect(broken[1]).toBeLessThan(20 + 4 * Math.sqrt(19));
});
