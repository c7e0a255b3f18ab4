import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import {
  closedLoop,
  designLqg,
  designMlqg,
  dropAttack,
  fixedGainFilter,
  invertedPendulum,
  kalmanFilter,
  linearPlant,
  stateFeedback,
} from 'residua';
import { gaussianModels, multiplicativeModels } from 'residua/testing';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { expectClose, expectMean, gram } from '../../../../test/support/matrices.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { runs } from '../../../../test/support/runs.js';

const weights = { Q: 1, R: 1 };
const { model: pendulum } = invertedPendulum({ variance: 0.2 });
const compensator = (model, design) => pipe(fixedGainFilter(model, design), stateFeedback(design.K));

/** Means of long batches are nearly independent, though the samples are not. */
const batchMeans = (samples, size = 200) =>
  Array.from(
    { length: samples.length / size },
    (_, i) => samples.slice(i * size, (i + 1) * size).reduce((a, b) => a + b) / size,
  );

testOperatorContract(
  'fixedGainFilter',
  () => fixedGainFilter(pendulum, designMlqg(pendulum, weights)),
  [1, 2, null, 3, 1, 0].map(y => ({ y: [y], u: [0.5] })),
);

test('with the LQG gain it is the steady Kalman filter', () => {
  fc.assert(
    fc.property(gaussianModels({ stability: 'any' }), model => {
      const design = designLqg(model, weights);
      const frames = collect(closedLoop(linearPlant(model), compensator(model, design), { steps: 20 }));
      through(kalmanFilter(model, { steady: true }), frames).forEach((kalman, k) => {
        for (const field of ['prediction', 'estimate', 'covariance', 'residual', 'residualCovariance']) {
          expectClose(frames[k][field], kalman[field], 1e-7);
        }
      });
    }),
    { numRuns: runs(15) },
  );
});

test('on random uncertain systems the predicted residual covariance and cost agree with simulation', () => {
  fc.assert(
    fc.property(multiplicativeModels(), fc.integer(), (model, seed) => {
      const design = designMlqg(model, weights);
      // Noise of bounded size keeps the fourth moment, and so the standard error, in hand.
      const plant = linearPlant(model, { noise: { multiplicative: 'corners' } });
      const frames = collect(closedLoop(plant, compensator(model, design), { seed, steps: 21_000 })).slice(1000);
      const square = x => x.reduce((sum, entry) => sum + entry * entry, 0);
      expectMean(batchMeans(frames.map(({ truth, command }) => square(truth.state) + square(command))), design.cost);
      for (const [i, row] of design.residualCovariance.entries()) {
        for (let j = 0; j <= i; j++) expectMean(batchMeans(frames.map(({ residual: r }) => r[i] * r[j])), row[j]);
      }
    }),
    { numRuns: runs(6) },
  );
});

test('the covariances stay honest through gaps, and return to their steady values', () => {
  const model = {
    A: [
      [0.95, 0.3],
      [0, 0.9],
    ],
    C: 1,
    W: 1,
    V: [
      [0.2, 0.1],
      [0.1, 0.3],
    ],
  };
  const filter = fixedGainFilter(model, {
    L: [
      [0.5, 0.1],
      [0, 0.6],
    ],
  });
  const frames = collect(
    closedLoop(linearPlant(model), pipe(dropAttack({ probability: 0.4, from: 1, to: 4000 }), filter), { steps: 4100 }),
  );
  const gappy = frames.slice(0, 4000);
  const seen = gappy.filter(({ residual }) => !Number.isNaN(residual[0])).slice(0, 2000);
  expectMean(
    batchMeans(
      seen.map(frame => frame.residual[0] ** 2 / frame.residualCovariance[0][0]),
      20,
    ),
    1,
  );
  expectMean(
    batchMeans(
      gappy.map(frame => (frame.truth.state[0] - frame.estimate[0]) ** 2 / frame.covariance[0][0]),
      40,
    ),
    1,
  );
  expect(frames.at(-1).residualCovariance).toBe(frames[0].residualCovariance);
});

test('an initial belief describes the step before the first frame', () => {
  const filter = fixedGainFilter({ A: 0.5, C: 1, W: 1, V: 2 }, { L: 0.2 }, { initial: { mean: [8], covariance: 100 } });
  expect(through(filter, [{ y: [5] }])[0]).toMatchObject({
    prediction: [4],
    residual: [1],
    residualCovariance: [[expect.closeTo(28, 12)]],
  });
});

test('no detector can be built on an unstable loop', () => {
  expect(() => fixedGainFilter(pendulum, designLqg(pendulum, weights))).toThrow(
    expect.objectContaining({ code: 'UNSTABLE', message: expect.stringMatching(/radius is 1\.04082.*designMlqg/) }),
  );
  expect(() => fixedGainFilter({ A: 2, C: 1, W: 1, V: 1 }, { L: 0.5 })).toThrow(/A − L C is 1\.5/);
});

test('a state in tiny units settles in its own time, beside one in huge units', () => {
  const model = {
    A: [
      [0, 0],
      [0, 1],
    ],
    C: [[0, 1e6]],
    W: [
      [1e12, 0],
      [0, 1e-12],
    ],
    V: 1,
  };
  const filter = fixedGainFilter(model, { L: [[0], [0.5e-6]] }, { initial: { covariance: model.W } });
  const frames = collect(closedLoop(linearPlant(model), filter, { steps: 3 }));
  // In the sensor's units, P ← P / 4 + 1 + 1 / 4 from P = 2, and the residual's variance is P + 1.
  expect(frames.map(frame => frame.residualCovariance[0][0])).toEqual([3, 2.75, 2.6875].map(S => expect.closeTo(S, 9)));
});

test('a state that no reading sees keeps its variance, while a gap swells another a billionfold', () => {
  // In plain coordinates, x₀ is fresh noise of variance 1, and L is unstable without the second reading.
  const [T, back] = [
    new Matrix([
      [1, 1, 0],
      [1, 2, 1],
      [0, 1, 2],
    ]),
    new Matrix([
      [3, -2, 1],
      [-2, 2, -1],
      [1, -1, 1],
    ]),
  ];
  const model = {
    A: T.mmul([
      [0, 0, 0],
      [0, 0, 8],
      [0, 0, 0],
    ]).mmul(back),
    C: new Matrix([
      [0, 1, 0],
      [0, 1, 1],
    ]).mmul(back),
    W: gram(T),
    V: 0.1,
  };
  const filter = fixedGainFilter(model, {
    L: T.mmul([
      [0, 0],
      [-8, 8],
      [0, 0],
    ]),
  });
  const { covariance, residualCovariance } = through(filter, [...Array(5).fill({ y: [0, null] }), { y: [0, 0] }]).at(
    -1,
  );
  expect(residualCovariance[0][0]).toBeGreaterThan(1e10);
  expect(back.mmul(covariance).mmul(back.transpose()).get(0, 0)).toBeCloseTo(1, 9);
});
