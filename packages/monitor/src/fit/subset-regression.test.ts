import { addGram, Random } from '@residua/math';
import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { test } from 'vitest';
import { expectClose } from '../../../../test/support/matrices.js';
import { SubsetRegression } from './subset-regression.js';

test('held-out errors are those of least squares on the other folds’ rows', () => {
  fc.assert(
    fc.property(fc.nat(), fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 1 }), (seed, inputs) => {
      const random = new Random(seed);
      const row = () => [1, ...Array.from({ length: 5 }, () => random.gaussian())];
      const folds = [20, 25, 30].map(length => Array.from({ length }, row));
      const sums = folds.map(rows => {
        const gram = new Float64Array(36);
        addGram(gram, Float64Array.from(rows.flat()), rows.length, 6);
        return gram;
      });
      const plain = folds.map((rows, held) => {
        const [own, others] = [new Matrix(rows), new Matrix(folds.toSpliced(held, 1).flat())];
        const weights = solve(others.subMatrixColumn(inputs), others.getColumnVector(5));
        return own.subMatrixColumn(inputs).mmul(weights).sub(own.getColumnVector(5)).norm() ** 2 / rows.length;
      });
      expectClose(new SubsetRegression(sums, 6).heldOutErrors(inputs), plain, 1e-7);
    }),
  );
});
