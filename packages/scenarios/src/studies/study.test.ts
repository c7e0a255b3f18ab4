import { biasAttack, builtInScenario, chiSquare, chiSquareThreshold, kalmanFilter, linearPlant, study } from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { expectClose, expectRate } from '../../../../test/support/matrices.js';
import { withParameters } from '../format/with-parameters.js';
import { localLane } from './jobs.js';
import { planStudy } from './plan-study.js';
import { conductStudy } from './study.js';

// The readings are white with variance 1, so every figure has a closed form.
const model = { A: 0, C: 1, W: 0.5, V: 0.5 };
const white = {
  format: 'residua-scenario',
  version: 1,
  plant: { type: 'linearPlant', model },
  attackers: [{ type: 'biasAttack', bias: 1, from: 20 }],
  detectors: [{ type: 'chiSquare', falseAlarmRate: 0.05 }],
  steps: 25,
};

/** The 95% interval is about two standard errors each way; five are allowed. */
function expectCovers({ value, low, high }, truth) {
  expect(Math.abs(value - truth)).toBeLessThan(1.25 * (high - low));
  expect(high - low).toBeLessThan(0.2 * truth);
}

test('the figures are those of the closed form, and runs that never alarm are counted', async () => {
  const [{ detectors }] = (await study(white, { runs: 2000 })).cells;
  const [found] = detectors;
  // P(|Z + 1| > 1.96)
  const quiet = 1 - 0.170075;
  expect([detectors.length, found.detected + found.missed]).toEqual([1, 2000]);
  expectRate(found.missed, 2000, quiet ** 5);
  expectCovers(found.detectionRate, 1 - quiet ** 5);
  expectCovers(
    found.delay,
    [1, 2, 3, 4, 5].reduce((sum, k) => sum + quiet ** k, 0),
  );
  expectCovers(found.falseAlarmRate, 0.05);
  expectCovers(found.runLength, 20);
  expect(found.confusion).toEqual([{ attacked: 0, named: 0, runs: found.detected }]);
});

test('a loop of your own gives the numbers of the same scenario, and its cost', async () => {
  const loop = ({ bias }) => ({
    plant: linearPlant(model),
    pipeline: pipe(biasAttack({ bias, from: 20 }), kalmanFilter(model), chiSquare({ falseAlarmRate: 0.05 })),
    steps: 25,
    weights: { Q: 4, R: 1 },
  });
  const own = await study(loop, { runs: 300, sweep: { bias: [1, 3] } });
  const named = await study(white, { runs: 300, sweep: { 'attackers[0].bias': [1, 3] } });
  expect(own.cells.map(cell => cell.detectors)).toEqual(named.cells.map(cell => cell.detectors));
  expectCovers(own.cells[0].cost, 4 * 0.5);
  expect(own.cells[0].cost).toEqual(own.cells[1].cost);
});

test('an equal false-alarm rate undoes unequal limits', async () => {
  const detectors = [0.3, 1e-6].map(falseAlarmRate => ({ type: 'chiSquare', falseAlarmRate }));
  const [
    {
      detectors: [loose, strict, together],
    },
  ] = (await study({ ...white, detectors }, { runs: 1000, falseAlarmRate: 0.02 })).cells;
  expect([loose.detector, strict.detector, together.detector]).toEqual(['chiSquare 1', 'chiSquare 2', 'together']);
  expect(strict.delay).toEqual(loose.delay);
  // The limit rests on 400 alarms and the count has 400 more: 7% for one standard error.
  expectClose(strict.falseAlarmRate.value / 0.02, 1, 0.35);
  expectClose((strict.limit * chiSquareThreshold(1, 1e-6)) / chiSquareThreshold(1, 0.02), 1, 0.08);
});

test('the numbers do not depend on how many lanes share the work, or on which finishes first', async () => {
  const planned = planStudy(
    { ...white, steps: 3000 },
    { runs: 30, falseAlarmRate: 0.005, sweep: { 'attackers[0].bias': [1, 2] } },
  );
  const slow = wait => {
    const lane = localLane(planned.cells);
    return job => new Promise(resolve => setTimeout(resolve, wait, structuredClone(lane(job))));
  };
  const progress = [];
  expect(await conductStudy(planned, [slow(30), slow(0), slow(7)], fraction => progress.push(fraction))).toEqual(
    await conductStudy(planned, [slow(0)]),
  );
  expect(progress.at(-1)).toBe(1);
});

test('an attack that wrecks the plant is an outcome, and a loop that wrecks itself is an error', async () => {
  const balanced = withParameters(white, {
    'plant.model': { A: 2, B: 1, C: 1, W: 1, V: 1 },
    controller: { type: 'designLqg', Q: 1, R: 1 },
    attackers: [{ type: 'dropAttack', from: 20 }],
    steps: 200,
  });
  expect((await study(balanced, { runs: 3 })).cells[0]).toMatchObject({ diverged: 3, detectors: [{ missed: 3 }] });
  await expect(study({ ...balanced, controller: undefined, attackers: [] })).rejects.toThrow(
    /The run with seed 1 failed: step \d+: state 0 has run away/,
  );
});

test.each([
  [{ runs: 1e7 }, 'The number of runs over all combinations is 10000000'],
  [{ runs: 1e5, sweep: { steps: [1e5] } }, 'steps × runs is 10000000000: the limit is 2000000000.'],
  [{ sweep: { seed: Array(40).fill(1), steps: Array(40).fill(1) } }, 'The number of combinations is 1600'],
  [{ sweep: { 'attackers[0].bais': [1] } }, 'The nearest is "bias"'],
  [{ sweep: { steps: 5 } }, 'give a list of values'],
])('a study that is too large or misspelt is refused before it starts (%#)', (options, message) => {
  expect(() => planStudy(white, options)).toThrow(message);
});

test.each(['tank-replay', 'uncertain-pendulum', 'production-line'])(
  'every cell of the published study %s can be planned, and its last one built',
  name => {
    const { cells } = planStudy(builtInScenario(name), {});
    expect(cells.length).toBeGreaterThan(9);
    expect(cells.at(-1).experiment(false).steps).toBe(cells.at(-1).steps);
  },
);
