import { chiSquareTail, Random } from '@residua/math';
import fc from 'fast-check';
import { kalmanFilter } from 'residua';
import { map } from 'rxjs';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { estimatorProperties } from '../properties/estimator-properties.js';
import { falseAlarmProperties } from '../properties/false-alarms.js';
import { gaussianTrials } from '../trials/gaussian-trials.js';
import { chiSquareChance, Wager } from './evidence.js';

test("Chernoff's bound is never below the exact chi-square tail, on either side", () =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 400 }), fc.integer({ min: 1, max: 5000 }), (percent, degrees) => {
      const above = chiSquareTail((percent / 100) * degrees, degrees);
      expect(chiSquareChance(percent / 100, degrees) + 1e-12).toBeGreaterThanOrEqual(percent > 100 ? above : 1 - above);
    }),
  ));

test('a wager on rare, large values of mean 1 reaches odds of 1 in 20 in under a twentieth of the games', () => {
  const random = new Random(1);
  const wins = Array.from({ length: 2000 }, () => {
    const wager = new Wager();
    for (let i = 0; i < 50; i++) wager.add(random.integer(10) === 0 ? 10 : 0);
    return wager.chance < 0.05;
  });
  expect(wins.filter(Boolean).length).toBeLessThan(100);
});

// One in ten million cannot be seen, but the same arithmetic at one in five can.
test('a correct filter fails the test of consistency less often than the risk allows', async () => {
  const { consistent } = estimatorProperties(kalmanFilter, { risk: 0.2 });
  const trials = fc.sample(gaussianTrials({ states: { max: 2 }, steps: { max: 2 } }), runs(100));
  const results = await Promise.allSettled(trials.map(consistent.replay));
  expect(results.filter(({ status }) => status === 'rejected').length).toBeLessThan(0.2 * trials.length);
});

const coin = (share, clustered) => ({
  cases: fc.noShrink(fc.nat()),
  operator: () => map(draw => ({ alarm: draw < share })),
  frames(seed, run) {
    const random = new Random(seed, `${run}`);
    const first = random.uniform();
    return Array.from({ length: 10 }, () => (clustered ? first : random.uniform()));
  },
});
const check = tested => falseAlarmProperties(tested, { falseAlarmRate: 0.05, numRuns: 100 }).falseAlarms.check();

test('alarms at just the promised rate pass, even when they come in whole runs', async () => {
  expect((await check(coin(0.05, false))).failure).toBeNull();
  expect((await check(coin(0.05, true))).failure).toBeNull();
});

test('alarms at one and a half times the promised rate fail', async () => {
  expect((await check(coin(0.075, false))).failure.problem).toMatch(/[\d.]+% of healthy frames alarm instead of 5%/);
});
