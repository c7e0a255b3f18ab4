import fc from 'fast-check';
import { gaussianModels } from 'residua/testing';
import { sparseMatrix } from './matrices.js';

/** Stable and unstable models with sparse directions, so that the noise often misses some modes or dies out by itself. */
export const sparselyUncertainModels = gaussianModels({ stability: 'any' }).chain(model => {
  const terms = M => {
    const direction = sparseMatrix(M.length, M[0].length)
      .map(matrix => matrix.to2DArray())
      .filter(rows => rows.flat().some(Boolean));
    return fc.array(fc.record({ direction, variance: fc.constantFrom(1e-4, 0.01, 0.1) }), { maxLength: 2 });
  };
  return fc
    .record({ A: terms(model.A), B: terms(model.B), C: terms(model.C) })
    .filter(({ A, B, C }) => A.length + B.length + C.length > 0)
    .map(multiplicative => ({ ...model, multiplicative }));
});
