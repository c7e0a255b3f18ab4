import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose, sparseMatrix } from '../../../../test/support/matrices.js';
import { expm } from './expm.js';

test('the exponential is the sum of its series', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 5 }).chain(n => sparseMatrix(n, n)),
      A => {
        const sum = Matrix.eye(A.rows);
        for (let k = 1, term = Matrix.eye(A.rows); k < 80; k++) {
          term = term.mmul(A).div(k);
          sum.add(term);
        }
        expectClose(expm(A), sum, 1e-11);
      },
    ),
  );
});

test('a fast rotation stays a rotation', () => {
  expectClose(
    expm([
      [0, 100],
      [-100, 0],
    ]),
    [
      [Math.cos(100), Math.sin(100)],
      [-Math.sin(100), Math.cos(100)],
    ],
    1e-12,
  );
});

test('the slow mode of a stiff matrix keeps its digits', () => {
  expectClose(
    expm([
      [-1e9, 1],
      [0, -1e-3],
    ])[1][1],
    Math.exp(-1e-3),
    1e-14,
  );
});

test('an overflow is an error', () => {
  expect(() => expm(1000)).toThrow(expect.objectContaining({ code: 'DIVERGED' }));
});
