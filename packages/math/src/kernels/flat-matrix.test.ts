import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose, sparseMatrix } from '../../../../test/support/matrices.js';
import { addProduct, allFinite, dot, flatten, multiply, subtractProduct, unflatten } from './flat-matrix.js';

test('the flat products are those of ml-matrix', () => {
  const side = fc.integer({ min: 1, max: 9 });
  const cases = fc
    .tuple(side, side)
    .chain(([m, n]) => fc.tuple(sparseMatrix(m, n), sparseMatrix(n, 1), sparseMatrix(m, 1)));
  fc.assert(
    fc.property(cases, ([M, x, y]) => {
      const flat = flatten(M);
      expectClose(multiply(flat, x.to1DArray()), M.mmul(x), 0);
      expectClose(addProduct(y.to1DArray(), flat, x.to1DArray()), M.mmul(x).add(y), 0);
      expectClose(subtractProduct(y.to1DArray(), flat, x.to1DArray()), Matrix.sub(y, M.mmul(x)), 0);
      expectClose(dot(x.to1DArray(), x.to1DArray()), x.dot(x), 0);
      expect(unflatten(flat.data, M.rows, M.columns)).toEqual(M.to2DArray());
    }),
  );
});

test('allFinite agrees with Number.isFinite', () => {
  fc.assert(
    fc.property(fc.array(fc.double()), x => allFinite(x) === x.every(Number.isFinite)),
    {
      examples: [[[1, Number.NaN]], [[Number.NEGATIVE_INFINITY]]],
    },
  );
});
