import { addProduct, flatten, multiply, subtractProduct, zeros } from '@residua/math';
import { Matrix } from 'ml-matrix';
import type { Row } from './standard-log.js';
import type { InnovationForm } from './subspace.js';

/** The one-step prediction errors over each stretch, without those of the predictor's first `settling` steps. */
export function innovations(form: InnovationForm, stretches: readonly Row[][], settling: number): number[][][] {
  const [A, B, C, L] = [flatten(form.A), flatten(form.B), flatten(form.C), flatten(form.L)];
  return stretches.map(rows => {
    let state = zeros(A.rows);
    const errors = rows.map(({ y, u }) => {
      const error = subtractProduct(y, C, addProduct(state, B, u));
      state = addProduct(multiply(A, state), L, error);
      return error;
    });
    return errors.slice(settling);
  });
}

/** The mean of `x xᵀ`. */
export function meanSquare(samples: readonly number[][]): Matrix {
  const size = samples[0].length;
  const sums = new Float64Array(size * size);
  for (const x of samples)
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) sums[i * size + j] += x[i] * x[j];
  return Matrix.from1DArray(size, size, sums).div(samples.length);
}
