import { closedLoop, linearPlant } from 'residua';
import { identity } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { expectMean, expectRate } from '../../../../test/support/matrices.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const run = (model, options = {}, steps = 20_000, seed = 1) =>
  collect(closedLoop(linearPlant(model, options), identity, { steps, seed }));
const term = (variance, direction = 1) => ({ direction, variance });
const uncertain = {
  A: 0.5,
  B: 1,
  C: 1,
  W: 1,
  V: 1,
  multiplicative: { A: [term(0.1)], B: [term(0.2)], C: [term(0.3)] },
};

testOperatorContract(
  'linearPlant',
  () => linearPlant(uncertain, { noise: { studentT: 5 } }),
  [1, 2, 3, 4].map(u => ({ command: [u] })),
);

test('without noise it follows its equations, from one step after the initial state', () => {
  const plant = linearPlant({ A: 0.5, B: 2, C: 3 }, { initial: [4], period: 10 });
  expect(through(plant, [{ command: [1] }, { command: [0], truth: { commandError: [1] } }])).toEqual([
    { k: 0, t: 0, y: [12], u: [1], truth: { attacked: false, y: [12], state: [4], u: [1] } },
    { k: 1, t: 10, y: [12], u: [0], truth: { attacked: false, y: [12], state: [4], u: [1] } },
  ]);
});

test.each([
  // The last entry is P(|w₀| > 1.5 σ) for the law, from scipy.stats.
  ['gaussian', 0.133614],
  ['laplace', Math.exp(-1.5 * Math.SQRT2)],
  [{ studentT: 6 }, 0.11584],
  ['uniform', undefined],
  ['corners', undefined],
  [(random, size) => Array.from({ length: size }, () => random.exponential() - 1), undefined],
])('noise of law %s has mean 0, the model’s covariances and its own tail', (noise, tail) => {
  const frames = run(
    {
      A: 0,
      C: [[1, 0]],
      W: [
        [4, 1],
        [1, 2],
      ],
      V: 3,
    },
    { noise },
  );
  const w = frames.map(({ truth }) => truth.state);
  expectMean(
    w.map(([a]) => a),
    0,
  );
  expectMean(
    w.map(([a]) => a * a),
    4,
  );
  expectMean(
    w.map(([a, b]) => a * b),
    1,
  );
  expectMean(
    frames.map(({ y }) => y[0] ** 2),
    4 + 3,
  );
  if (tail) expectRate(w.filter(([a]) => Math.abs(a) > 3).length, w.length, tail);
});

test('the entries of Laplace noise share one scale, so they are large together', () => {
  const frames = run({ A: 0, C: [[0, 0]], W: 1, V: 1 }, { noise: 'laplace' }, 50_000);
  expectMean(
    frames.map(
      ({
        truth: {
          state: [a, b],
        },
      }) => (a * b) ** 2,
    ),
    2,
  );
});

test('bounded noise keeps to its bounds, and another law gets the covariance of the filled bounds', () => {
  const model = { A: 0, C: 0, E: 2, F: 3 };
  expect(Math.max(...run(model).map(({ y }) => Math.abs(y[0])))).toSatisfy(most => most < 3 && most > 2.99);
  expect(new Set(run(model, { noise: 'corners' }, 50).map(({ y }) => y[0]))).toEqual(new Set([-3, 3]));
  expectMean(
    run(model, { noise: 'gaussian' }).map(({ y }) => y[0] ** 2),
    3,
  );
});

test('each direction adds its own variance, to A, B and C', () => {
  const multiplicative = { A: [term(0.01), term(0.02, 2)], B: [term(0.25)], C: [term(0.16)] };
  const frames = through(linearPlant({ A: 0, B: 1, C: 1, multiplicative }), new Array(20_000).fill({ command: [2] }));
  const x = frames.map(({ truth }) => truth.state[0]);
  expectMean(
    x.slice(1).map((next, k) => (next - 2) ** 2 / (0.09 * x[k] ** 2 + 0.25 * 4)),
    1,
  );
  expectMean(
    frames.map(({ y }, k) => (y[0] / x[k] - 1) ** 2),
    0.16,
  );
});

test('changing one source of noise leaves the others as they were', () => {
  const states = (model, noise) => run(model, { noise }, 20).map(({ truth }) => truth.state);
  const usual = states(uncertain, {});
  expect(states(uncertain, { sensors: 'laplace' })).toEqual(usual);
  expect(states({ ...uncertain, multiplicative: { A: [term(0.1)] } }, {})).toEqual(usual);
  expect(states({ ...uncertain, multiplicative: { A: [term(0)] } }, {})).toEqual(
    states({ ...uncertain, multiplicative: {} }, {}),
  );
  expect(states(uncertain, { multiplicative: 'uniform' })).not.toEqual(usual);
});

test('a bad law is refused by name, and an unstable plant fails instead of emitting NaN', () => {
  expect(() => linearPlant(uncertain, { noise: 'cauchy' })).toThrow(/noise is "cauchy"/);
  expect(() => linearPlant(uncertain, { noise: { sensor: 'laplace' } })).toThrow(/nearest is "sensors"/);
  expect(() => linearPlant(uncertain, { noise: { process: { studentT: 2 } } })).toThrow(
    /noise\.process\.studentT is 2/,
  );
  expect(() => run(uncertain, { noise: () => 1 })).toThrow(/sampler in noise gave 1: it must give a list of 1/);
  expect(() => run({ A: 10, C: 1, W: 1, V: 1 })).toThrow(/overflowed/);
});
