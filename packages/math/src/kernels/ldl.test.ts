import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose, gram, sparseMatrix } from '../../../../test/support/matrices.js';
import { factorLdl, solveUnitLower } from './ldl.js';

test('the factors multiply back to the kept rows and columns, singular or not', () => {
  const kept = fc.subarray([0, 1, 2, 3, 4], { minLength: 1 });
  fc.assert(
    fc.property(sparseMatrix(5, 4).map(gram), kept, (S, rows) => {
      const m = rows.length;
      const [flat, D] = [new Float64Array(m * m), new Float64Array(m)];
      expect(factorLdl(S.to2DArray(), rows, flat, D)).toBe(true);
      const L = Matrix.from1DArray(m, m, flat).add(Matrix.eye(m));
      expectClose(L.mmul(Matrix.diag([...D])).mmul(L.transpose()), S.selection(rows, rows));

      const x = Float64Array.from(rows);
      solveUnitLower(flat, x, m);
      expectClose(L.mmul(Matrix.columnVector([...x])), rows);
    }),
  );
});

test.each([
  [
    [
      [1, 2],
      [2, 1],
    ],
  ],
  [
    [
      [1, 0],
      [0, -1],
    ],
  ],
  [
    [
      [1, 0],
      [Number.NaN, 1],
    ],
  ],
  [
    [
      [0, 0],
      [Number.NaN, 1],
    ],
  ],
  [
    [
      [0, 1],
      [1, 0],
    ],
  ],
])('%j is no covariance', S => {
  expect(factorLdl(S, [0, 1], new Float64Array(4), new Float64Array(2))).toBe(false);
});
