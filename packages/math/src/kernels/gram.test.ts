import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { Random } from '../distributions/random.js';
import { flatten } from './flat-matrix.js';
import { addGram, multiplyInto } from './gram.js';

const side = fc.integer({ min: 1, max: 11 });
const matrices = fc.tuple(fc.nat(), side, side).map(([seed, rows, columns]) => {
  const random = new Random(seed);
  return Matrix.rand(rows, columns, { random: () => random.gaussian() });
});

test('addGram adds XᵀX to the lower triangle, and leaves the upper alone', () => {
  fc.assert(
    fc.property(matrices, X => {
      const G = new Float64Array(X.columns ** 2).fill(1);
      addGram(G, flatten(X).data, X.rows, X.columns);
      const expected = X.transpose()
        .mmul(X)
        .to2DArray()
        .flatMap((row, i) => row.map((entry, j) => (j <= i ? 1 + entry : 1)));
      expect([...G]).toEqual(expected.map(entry => expect.closeTo(entry, 10)));
    }),
    { numRuns: runs(40) },
  );
});

test('multiplyInto gives the product of ml-matrix', () => {
  fc.assert(
    fc.property(matrices, M => {
      const target = new Float64Array(M.rows).fill(7);
      multiplyInto(target, flatten(M).data, Float64Array.from(M.getRow(0)));
      const expected = M.mmul(Matrix.columnVector(M.getRow(0))).to1DArray();
      expect([...target]).toEqual(expected.map(entry => expect.closeTo(entry, 10)));
    }),
    { numRuns: runs(40) },
  );
});
