import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { test } from 'vitest';
import { expectClose, gram, sparseMatrix } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { flatten } from './flat-matrix.js';
import { timesUnitUpper, udAdd } from './ud-add.js';
import { udCovariance, udFactor } from './ud-factor.js';

const pairs = fc.integer({ min: 1, max: 5 }).chain(n => fc.tuple(sparseMatrix(n, n).map(gram), sparseMatrix(3, n)));

test('rank-one updates add their outer products, to a singular covariance too', () => {
  fc.assert(
    fc.property(pairs, ([P, rows]) => {
      const factor = udFactor(P);
      for (const row of rows.to2DArray()) udAdd(factor, row);
      expectClose(udCovariance(factor), gram(rows.transpose()).add(P));
    }),
    { numRuns: runs(100) },
  );
});

test('multiplying by U in place gives M U', () => {
  fc.assert(
    fc.property(pairs, ([P, M]) => {
      const { U } = udFactor(P);
      const flat = flatten(M);
      timesUnitUpper(flat, U);
      expectClose([...flat.data], M.mmul(Matrix.from1DArray(P.rows, P.rows, U)));
    }),
    { numRuns: runs(30) },
  );
});
