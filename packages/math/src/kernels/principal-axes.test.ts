import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { test } from 'vitest';
import { expectClose, gram, sparseMatrix } from '../../../../test/support/matrices.js';
import { principalAxes } from './principal-axes.js';

test('the axes are orthonormal, and their energies add up to the sum of outer products', () => {
  const vectors = fc.integer({ min: 1, max: 9 }).chain(count => sparseMatrix(count, 8));
  fc.assert(
    fc.property(vectors, M => {
      const axes = principalAxes(Matrix.div(M, 8).to2DArray(), 2, 7);
      fc.pre(axes.length > 0);
      const Q = new Matrix(axes.map(({ direction }) => direction));
      expectClose(gram(Q), Matrix.eye(Q.rows), 1e-12);
      const sum = Q.transpose()
        .mulRowVector(axes.map(({ energy }) => energy))
        .mmul(Q);
      expectClose(
        sum,
        gram(
          M.subMatrix(0, M.rows - 1, 2, 6)
            .transpose()
            .div(8),
        ),
        1e-12,
      );
    }),
  );
});
