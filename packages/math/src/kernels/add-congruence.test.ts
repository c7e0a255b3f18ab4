import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gram, sparseMatrix } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { congruenceAdder } from './add-congruence.js';
import { flatten } from './flat-matrix.js';

test('adding a congruence in place gives X + M X Mᵀ, for odd and even sides', () => {
  const pairs = fc.integer({ min: 1, max: 7 }).chain(n => fc.tuple(sparseMatrix(n, n), sparseMatrix(n, n).map(gram)));
  fc.assert(
    fc.property(pairs, ([M, X]) => {
      const { data } = flatten(X);
      congruenceAdder(M.rows)(data, flatten(M), data);
      expect([...data]).toEqual(M.mmul(X).mmul(M.transpose()).add(X).to1DArray());
    }),
    { numRuns: runs(50) },
  );
});
