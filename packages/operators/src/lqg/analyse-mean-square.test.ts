import { blockDiagonal, blockMatrix, spectralRadius } from '@residua/math';
import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { analyseMeanSquare, designLqg, invertedPendulum, varianceMargin } from 'residua';
import { expect, test } from 'vitest';
import { expectClose } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { sparselyUncertainModels } from '../../../../test/support/uncertain-models.js';

/** The second moment of [x; x̂] by brute force, with its 4n² × 4n² matrix. */
function kronecker(model, gains) {
  const [A, B, C, W, V, K, L] = [model.A, model.B, model.C, model.W, model.V, gains.K, gains.L].map(M => new Matrix(M));
  const n = A.rows;
  const O = new Matrix(n, n);
  const [BK, LC] = [B.mmul(K), L.mmul(C)];
  const terms = (name, place) =>
    (model.multiplicative[name] ?? []).map(term => [term.variance, place(new Matrix(term.direction))]);
  const T = [
    [
      1,
      [
        [A, Matrix.mul(BK, -1)],
        [LC, Matrix.sub(A, BK).sub(LC)],
      ],
    ],
    ...terms('A', D => [
      [D, O],
      [O, O],
    ]),
    ...terms('B', D => [
      [O, D.mmul(K).mul(-1)],
      [O, O],
    ]),
    ...terms('C', D => [
      [O, O],
      [L.mmul(D), O],
    ]),
  ].reduce((sum, [weight, grid]) => blockMatrix(grid).kroneckerProduct(blockMatrix(grid)).mul(weight).add(sum), 0);
  const source = Matrix.columnVector(blockDiagonal([W, L.mmul(V).mmul(L.transpose())]).to1DArray());
  const steady = () => Matrix.from1DArray(2 * n, 2 * n, solve(Matrix.eye(T.rows).sub(T), source).to1DArray());
  return { radius: spectralRadius(T), steady, n };
}

test('the radius and covariances are those of the Kronecker form, for any gains', () => {
  const factors = fc.constantFrom(0.5, 0.9, 1, 1.2, 2);
  fc.assert(
    fc.property(sparselyUncertainModels, factors, factors, (model, onK, onL) => {
      const lqg = designLqg(model, { Q: 1, R: 1 });
      const gains = { K: Matrix.mul(lqg.K, onK), L: Matrix.mul(lqg.L, onL) };
      const [found, { radius, steady, n }] = [analyseMeanSquare(model, gains), kronecker(model, gains)];
      // A repeated eigenvalue of order k is only known to the k-th root of the rounding error.
      expectClose(found.meanSquareRadius, radius, radius > 0.3 ? 1e-4 : 2e-2);
      if (radius > 1.001) expect(found.residualCovariance).toBeNull();
      if (radius > 0.999) return;
      const [Z, I] = [steady(), Matrix.eye(n)];
      const error = blockMatrix([[I, Matrix.mul(I, -1)]]);
      expectClose(found.stateCovariance, Z.subMatrix(0, n - 1, 0, n - 1), 1e-8);
      expectClose(found.errorCovariance, error.mmul(Z).mmul(error.transpose()), 1e-8);
    }),
    { numRuns: runs(40) },
  );
});

test('the margin of given gains is where their radius reaches 1', () => {
  const at = variance => invertedPendulum({ variance }).model;
  const lqg = designLqg(at(0), { Q: 1, R: 1 });
  expect(analyseMeanSquare(at(0.5 * varianceMargin(at(0.5), lqg)), lqg).meanSquareRadius).toBeCloseTo(1, 9);
  expect(varianceMargin(at(1), { K: [[0, 0]], L: lqg.L })).toBe(0);
  expect(() => varianceMargin(at(0), lqg)).toThrow(/no variance to scale/);
});

test('a slow mode that the noise never reaches still sets the radius', () => {
  const multiplicative = {
    A: [
      {
        direction: [
          [0, 0],
          [0, 1],
        ],
        variance: 0.1,
      },
    ],
  };
  const model = {
    A: [
      [0.9999, 0],
      [0, 0.5],
    ],
    C: 1,
    W: 1,
    V: 1,
    multiplicative,
  };
  const { meanSquareRadius, stateCovariance } = analyseMeanSquare(model, { L: 0 });
  expect(meanSquareRadius).toBeCloseTo(0.9999 ** 2, 9);
  expect(stateCovariance[1][1]).toBeCloseTo(1 / (1 - 0.35), 9);
});

test('gains of the wrong shape are refused by name', () => {
  const { model } = invertedPendulum();
  expect(() => analyseMeanSquare(model, { K: [[1, 2]], L: [[1, 2]] })).toThrow(/L is 1×2 but it must be 2×1/);
  expect(() => analyseMeanSquare(model, { L: [[1], [2]] })).toThrow(/K is missing/);
});
