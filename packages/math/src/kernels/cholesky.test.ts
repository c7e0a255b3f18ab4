import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { Random } from '../distributions/random.js';
import { factorCholesky, invertCholesky, solveCholesky } from './cholesky.js';
import { flatten } from './flat-matrix.js';

test('solutions and the inverse through the Cholesky factor are those of ml-matrix', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 12 }), (seed, size) => {
      const random = new Random(seed);
      const root = Matrix.rand(size, size, { random: () => random.gaussian() });
      const A = root.mmul(root.transpose()).add(Matrix.eye(size));
      const L = flatten(A).data;
      expect(factorCholesky(L, size)).toBe(true);
      const x = Float64Array.from(A.mmul(root).getColumn(0));
      solveCholesky(L, x, size);
      expect([...x]).toEqual(root.getColumn(0).map(entry => expect.closeTo(entry, 10)));
      expect([...invertCholesky(L, size)]).toEqual(
        inverse(A)
          .to1DArray()
          .map(entry => expect.closeTo(entry, 10)),
      );
    }),
    { numRuns: runs(30) },
  );
});

test.each([[[1, 2, 2, 1]], [[1, 1, 1, 1]], [[1, 0, Number.NaN, 1]], [[Infinity, 0, 0, 1]]])(
  '%j has no factor',
  entries => {
    expect(factorCholesky(Float64Array.from(entries), 2)).toBe(false);
  },
);
