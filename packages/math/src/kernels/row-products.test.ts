import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { drawMatrix, randoms } from '../../../../test/support/random-sets.js';
import { runs } from '../../../../test/support/runs.js';
import { flatten } from './flat-matrix.js';
import { addRowProducts, crossRows } from './row-products.js';

const side = fc.integer({ min: 1, max: 10 });

test('addRowProducts is base − M·source on ml-matrix, in place too', () => {
  fc.assert(
    fc.property(randoms, side, side, side, fc.boolean(), (random, rows, inner, columns, inPlace) => {
      const [M, source] = [drawMatrix(random, rows, inner), drawMatrix(random, inner, columns)];
      const base = drawMatrix(random, rows, columns);
      const expected = new Matrix(base).sub(new Matrix(M).mmul(source));
      const target = inPlace ? base : drawMatrix(random, rows, columns);
      const sums = [];
      addRowProducts(target, base, -1, flatten(M), source, columns, sums);
      expect(Matrix.sub(target, expected).norm()).toBeLessThan(1e-12);
      expect(Matrix.sub([sums], [expected.abs().sum('row')]).norm()).toBeLessThan(1e-12);
    }),
    { numRuns: runs(100) },
  );
});

test('crossRows is X Yᵀ on ml-matrix, and ignores later columns', () => {
  fc.assert(
    fc.property(randoms, side, side, side, (random, rows, others, columns) => {
      const [X, Y] = [drawMatrix(random, rows, columns), drawMatrix(random, others, columns)];
      const target = drawMatrix(random, rows, others);
      const longer = X.map(row => [...row, Number.NaN]);
      crossRows(target, longer, Y, columns);
      expect(Matrix.sub(target, new Matrix(X).mmul(new Matrix(Y).transpose())).norm()).toBeLessThan(1e-12);
    }),
    { numRuns: runs(100) },
  );
});
