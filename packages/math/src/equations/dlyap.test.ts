import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose, sparseMatrix } from '../../../../test/support/matrices.js';
import { spectralRadius } from '../matrices/eigen.js';
import { dlyap } from './dlyap.js';

test('the solution is that of the Kronecker system', () => {
  const problems = fc.integer({ min: 1, max: 4 }).chain(n => fc.tuple(sparseMatrix(n, n), sparseMatrix(n, n)));
  fc.assert(
    fc.property(problems, ([raw, Q]) => {
      const A = Matrix.div(raw, Math.max(1, spectralRadius(raw) / 0.95));
      const direct = solve(Matrix.eye(A.size).sub(A.kroneckerProduct(A)), Matrix.columnVector(Q.to1DArray()));
      expectClose(dlyap(A, Q), direct, 1e-8);
    }),
  );
});

test('a very slow mode keeps its digits', () => {
  const a = 1 - 2 ** -20;
  expectClose(dlyap(a, 1), 1 / (1 - a * a), 1e-9);
});

test.each([
  [1.2],
  [1],
  [
    [
      [0, 1],
      [-1, 0],
    ],
  ],
])('an A that does not decay is refused (%j)', A => {
  expect(() => dlyap(A, 1)).toThrow(expect.objectContaining({ code: 'UNSTABLE' }));
});

test('a NaN is refused by its place', () => {
  expect(() => dlyap(0.5, [[Number.NaN]])).toThrow('Q[0][0] is NaN');
});
