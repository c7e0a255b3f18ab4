import { expect, test } from 'vitest';
import { toMatrix, toVector } from './to-matrix.js';

test.each([
  [[1, 2], 'A[0] is 1: write a matrix as a list of rows'],
  [[[1, 2], [3]], 'A[1] has 1 entry but A[0] has 2.'],
  [[[1, '2']], 'A[0][1] is "2": it must be a finite number.'],
  [[[Number.POSITIVE_INFINITY]], 'A[0][0] is Infinity'],
  [undefined, 'A is missing'],
  [Number.NaN, 'A is NaN'],
  [Array(2001).fill([1]), 'A has 2001 rows: the limit is 2000.'],
])('a bad matrix is refused by its place (%#)', (value, message) => {
  expect(() => toMatrix('A', value)).toThrow(message);
});

test('a vector of the wrong length is refused with both lengths', () => {
  expect(() => toVector('mean', [1], 3, 'one per state')).toThrow('mean has 1 entry: it needs 3, one per state.');
});
