import { Matrix, solve } from 'ml-matrix';
import { balancingScales } from '../matrices/eigen.js';
import { infinityNorm, largestEntry } from '../matrices/norms.js';
import { toSquare } from '../matrices/shapes.js';
import type { MatrixLike } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';

/** With the norm at most 1, the error of this Padé order is below rounding. */
const ORDER = 8;

/** Scaling and squaring with a diagonal Padé approximant (Moler and Van Loan's third method), after balancing. */
export function exponential(A: Matrix): Matrix {
  const scales = balancingScales(A);
  const balanced = A.clone().mulRowVector(scales).divColumnVector(scales);
  const squarings = Math.min(1024, Math.max(0, Math.ceil(Math.log2(infinityNorm(balanced)))));
  const small = balanced.div(2 ** squarings);

  // e^A − I is carried instead of e^A, so that squaring keeps the digits of the slow modes of a stiff A.
  const odd = new Matrix(A.rows, A.rows);
  const even = Matrix.eye(A.rows);
  let term = Matrix.eye(A.rows);
  for (let k = 1; k <= ORDER; k++) {
    term = small.mmul(term).mul((ORDER - k + 1) / (k * (2 * ORDER - k + 1)));
    (k % 2 === 1 ? odd : even).add(term);
  }
  let result = solve(even.sub(odd), Matrix.mul(odd, 2));
  let squared = 0;
  for (; squared < squarings && result.diag().some(entry => Math.abs(entry) < 0.25); squared++) {
    result = result.mmul(result).add(Matrix.mul(result, 2));
  }
  result.add(Matrix.eye(A.rows));
  for (; squared < squarings; squared++) result = result.mmul(result);

  if (!Number.isFinite(largestEntry(result))) {
    throw new ResiduaError('DIVERGED', 'The matrix exponential overflows: A grows too fast for this period.');
  }
  return result.mulColumnVector(scales).divRowVector(scales);
}

/** The matrix exponential `e^A`. */
export function expm(A: MatrixLike): number[][] {
  return exponential(toSquare('A', A)).to2DArray();
}
