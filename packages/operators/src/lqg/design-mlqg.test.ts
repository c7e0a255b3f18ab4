import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { analyseMeanSquare, dare, designLqg, designMlqg, invertedPendulum, varianceMargin } from 'residua';
import { gaussianModels, multiplicativeModels } from 'residua/testing';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/pendulum.json' with { type: 'json' };
import { expectClose } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { sparselyUncertainModels } from '../../../../test/support/uncertain-models.js';

const weights = { Q: 1, R: 1 };
const pendulum = (variance, mass = 5) => invertedPendulum({ variance, mass }).model;
const scaled = (model, factor) => ({
  ...model,
  multiplicative: Object.fromEntries(
    Object.entries(model.multiplicative).map(([name, terms]) => [
      name,
      terms.map(term => ({ ...term, variance: factor * term.variance })),
    ]),
  ),
});

test.each(reference.computed)(
  'both designs match numpy on the pendulum at variance $variance',
  ({ variance, lqg, mlqg }) => {
    for (const [design, wanted] of [
      [designLqg, lqg],
      [designMlqg, mlqg],
    ]) {
      const found = design(pendulum(variance), reference.weights);
      for (const [field, value] of Object.entries(wanted)) {
        if (value === null) expect(found).toMatchObject({ [field]: null, cost: null });
        else expectClose(found[field], value, 1e-9);
      }
    }
  },
);

test('with the true mass at variance 4 there is no compensator, and the error says how far off one is', () => {
  expect(() => designMlqg(pendulum(4, 10), weights)).toThrow(
    expect.objectContaining({
      code: 'NO_SOLUTION',
      message: expect.stringMatching(/the most robust one tolerates 0\.985\d* times them/),
    }),
  );
});

test('slow convergence is told from divergence a millionth either side of the edge', () => {
  const edge = varianceMargin(pendulum(1));
  expect(designMlqg(pendulum(edge * (1 - 1e-6)), weights).meanSquareRadius).toBeLessThan(1);
  expect(() => designMlqg(pendulum(edge * (1 + 1e-6)), weights)).toThrow(
    expect.objectContaining({ code: 'NO_SOLUTION' }),
  );
});

test('scalar plants have the margins of their closed forms', () => {
  // An uncertain input does no harm where doing nothing is safe. Otherwise it needs a² σ² / (1 + σ²) < 1.
  const model = A => ({ A, B: 1, C: 1, multiplicative: { B: [{ direction: 1, variance: 1 }] } });
  expect(varianceMargin(model(0.5))).toBe(Number.POSITIVE_INFINITY);
  expect(varianceMargin(model(1.2))).toBeLessThan(1 / (1.2 ** 2 - 1));
  // Noise on A that nothing can cancel: x⁺ = (0.6 + γ) x is stable while 0.36 + σ² < 1.
  expect(varianceMargin({ A: 0.6, C: 1, multiplicative: { A: [{ direction: 1, variance: 1 }] } })).toBeCloseTo(0.64, 9);
});

test('with zero variances MLQG is LQG, and it tends to LQG as they vanish', () => {
  fc.assert(
    fc.property(multiplicativeModels(), model => {
      const lqg = designLqg(scaled(model, 0), weights);
      expect(designMlqg(scaled(model, 0), weights)).toEqual(lqg);
      const near = designMlqg(scaled(model, 1e-12), weights);
      for (const field of ['K', 'L', 'residualCovariance', 'stateCovariance', 'cost'])
        expectClose(near[field], lqg[field], 1e-7);
    }),
    { numRuns: runs(15) },
  );
});

test('no change of the gains lowers MLQG’s cost, even near the edge', () => {
  const nudges = fc.infiniteStream(fc.integer({ min: -10, max: 10 }));
  fc.assert(
    fc.property(sparselyUncertainModels, fc.constantFrom(0.3, 0.99), nudges, (given, share, stream) => {
      const model = scaled(given, share * Math.min(1e3, varianceMargin(given)));
      const design = designMlqg(model, weights);
      const nudged = M => M.map(row => row.map(entry => entry + 1e-4 * stream.next().value));
      for (const gains of [{ K: nudged(design.K), L: nudged(design.L) }, designLqg(model, weights)]) {
        expect(analyseMeanSquare(model, gains).cost ?? Number.POSITIVE_INFINITY).toBeGreaterThan(
          design.cost * (1 - 1e-9),
        );
      }
    }),
    { numRuns: runs(10) },
  );
});

test('plain LQG has the regulator’s gain and the textbook cost tr(X W) + tr(P Kᵀ (R + BᵀXB) K)', () => {
  fc.assert(
    fc.property(gaussianModels({ stability: 'any' }), model => {
      const design = designLqg(model, { Q: 2, R: 3 });
      const { X, K } = dare({ A: model.A, B: model.B, Q: 2, R: 3 });
      const [B, gain] = [new Matrix(model.B), new Matrix(K)];
      const price = gain
        .transpose()
        .mmul(B.transpose().mmul(X).mmul(B).add(Matrix.eye(B.columns).mul(3)))
        .mmul(gain);
      expectClose(design.K, K);
      expectClose(design.cost, new Matrix(X).mmul(model.W).trace() + price.mmul(design.errorCovariance).trace(), 1e-7);
      expectClose(analyseMeanSquare(model, design).cost, design.cost, 1e-7);
    }),
    { numRuns: runs(20) },
  );
});

test('a change of units changes only the units of the answer', () => {
  const { A, multiplicative, ...rest } = pendulum(3.9);
  const s = 1e6;
  const model = {
    ...rest,
    A: [
      [1, A[0][1] / s],
      [A[1][0] * s, 1],
    ],
    B: [[0], [0.1 * s]],
    W: [
      [2, 0],
      [0, 2 * s * s],
    ],
    multiplicative: {
      ...multiplicative,
      A: [
        {
          direction: [
            [0, 0],
            [s, 0],
          ],
          variance: 3.9,
        },
      ],
    },
  };
  const [plain, other] = [
    designMlqg(pendulum(3.9), weights),
    designMlqg(model, {
      Q: [
        [1, 0],
        [0, s ** -2],
      ],
      R: 1,
    }),
  ];
  for (const field of ['meanSquareRadius', 'residualCovariance', 'cost']) expectClose(other[field], plain[field], 1e-8);
  expectClose(varianceMargin(model), varianceMargin(pendulum(3.9)), 1e-5);
});

test('bounded noise counts as uniform, and a model needs no inputs', () => {
  const { L, K } = designLqg({ A: 0.5, C: 1, E: 3, F: 6 }, weights);
  expect(K).toEqual([]);
  expectClose(L, designLqg({ A: 0.5, C: 1, W: 3, V: 12 }, weights).L);
});

test.each([
  [{ A: [{ direction: 1, variance: -1 }] }, /multiplicative\.A\[0\]\.variance/],
  [{ C: [{ direction: [[1, 2, 3]], variance: 1 }] }, /multiplicative\.C\[0\]\.direction is 1×3 but C is 1×2/],
  [{ B: [{ direction: [[Number.NaN], [0]], variance: 1 }] }, /multiplicative\.B\[0\]\.direction\[0\]\[0\] is NaN/],
])('bad uncertainty is refused by name: %j', (multiplicative, message) => {
  expect(() => designMlqg({ ...pendulum(0), multiplicative }, weights)).toThrow(message);
});

test('a mode out of reach, a missing weight and a model too large are explained', () => {
  expect(() => designMlqg({ ...pendulum(1), B: [[0], [0]] }, weights)).toThrow(/B cannot move it/);
  expect(() => designLqg(pendulum(0), { Q: 1 })).toThrow(/R is missing/);
  const large = { A: Matrix.eye(151), C: 1, W: 1, V: 1, multiplicative: { A: [{ direction: 1, variance: 1 }] } };
  expect(() => designMlqg(large, weights)).toThrow(/the limit is 150/);
});
