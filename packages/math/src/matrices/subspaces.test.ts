import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose, sparseMatrix } from '../../../../test/support/matrices.js';
import { nullSpace } from './subspaces.js';

/** Exact, by fraction-free elimination on whole numbers. */
function rank(A) {
  let rows = A.to2DArray().map(row => row.map(entry => BigInt(4 * entry)));
  let found = 0;
  for (let j = 0; j < A.columns; j++) {
    const pivot = rows.find(row => row[j] !== 0n);
    if (!pivot) continue;
    rows = rows.filter(row => row !== pivot).map(row => row.map((entry, k) => entry * pivot[j] - pivot[k] * row[j]));
    found++;
  }
  return found;
}

test('the null space is whole and orthonormal, for wide, tall and singular matrices', () => {
  const side = fc.integer({ min: 1, max: 6 });
  fc.assert(
    fc.property(
      fc.tuple(side, side).chain(([rows, columns]) => sparseMatrix(rows, columns)),
      A => {
        const basis = nullSpace(A);
        const size = A.columns - rank(A);
        expect(basis.map(row => row.length)).toEqual(Array(A.columns).fill(size));
        if (size === 0) return;
        const N = new Matrix(basis);
        expectClose(A.mmul(N), Matrix.zeros(A.rows, size), 1e-13);
        expectClose(N.transpose().mmul(N), Matrix.eye(size), 1e-13);
      },
    ),
  );
});
