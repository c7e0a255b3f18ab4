import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { sparseMatrix } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { blockMatrix } from '../matrices/blocks.js';
import { isDetectable, isStabilisable } from './reachability.js';

test('a hidden mode decides both checks, in any coordinates', () => {
  const chain = new Matrix([
    [2, 1],
    [0, -1],
  ]);
  fc.assert(
    fc.property(
      fc.constantFrom(-1.5, -1, -0.5, 0, 0.75, 1, 3),
      sparseMatrix(2, 1),
      sparseMatrix(3, 1),
      (mode, leak, mirror) => {
        const length = mirror.norm() ** 2 || 1;
        const T = Matrix.eye(3).sub(mirror.mmul(mirror.transpose()).mul(2 / length));
        const A = T.mmul(
          blockMatrix([
            [chain, leak],
            [0, Matrix.eye(1, 1, mode)],
          ]),
        ).mmul(T);
        const B = T.mmul(Matrix.columnVector([0, 1, 0]));
        expect(isStabilisable(A, B)).toBe(Math.abs(mode) < 1);
        expect(isDetectable(A.transpose(), B.transpose())).toBe(Math.abs(mode) < 1);
      },
    ),
  );
});

test('one input cannot steer two equal unstable modes', () => {
  expect(isStabilisable(2, [[1], [1]])).toBe(false);
  expect(isStabilisable(Matrix.diag([2, 3]), [[1], [1e-9]])).toBe(true);
});

test("the answer does not depend on the states' units, though A alone cannot be balanced", () => {
  const unit = fc.constantFrom(1e-6, 1e-3, 1, 1e3, 1e6);
  fc.assert(
    fc.property(sparseMatrix(3, 3), sparseMatrix(3, 1), fc.tuple(unit, unit, unit), (A, B, units) => {
      const scaled = isStabilisable(
        A.clone().mulColumnVector(units).divRowVector(units),
        B.clone().mulColumnVector(units),
      );
      expect(scaled).toBe(isStabilisable(A, B));
    }),
    { numRuns: runs(300), examples: [[Matrix.diag([0, 1, 0]), Matrix.columnVector([1, 1, 0]), [1e6, 1e-6, 1]]] },
  );
});
