import { Matrix } from 'ml-matrix';
import { count } from '../checks/describe.js';
import { factorCholesky, invertCholesky } from '../kernels/cholesky.js';
import { flatten } from '../kernels/flat-matrix.js';
import { ResiduaError } from '../residua-error.js';
import { symmetricEigen } from './eigen.js';
import { toFitting } from './shapes.js';
import type { MatrixLike } from './to-matrix.js';

/** Wide enough for a matrix that was printed with ten digits, far below any real mistake. */
const ROUNDING = 1e-9;

/** `(M + Mᵀ) / 2`. */
export function symmetrise(M: Matrix): Matrix {
  return Matrix.add(M, M.transpose()).mul(0.5);
}

/** `M X Mᵀ`, exactly symmetric. */
export function congruence(M: Matrix, X: Matrix): Matrix {
  return symmetrise(M.mmul(X).mmul(M.transpose()));
}

/** The roots of the diagonal. Judging entries against them makes a test independent of each channel's units. */
function channelScales(M: Matrix): number[] {
  const diagonal = M.diag();
  const largest = Math.max(0, ...diagonal) || 1;
  return diagonal.map(entry => Math.sqrt(entry > 0 ? entry : largest * ROUNDING ** 0.5));
}

function unitDiagonal(M: Matrix, scales: number[]): Matrix {
  return symmetrise(M).divRowVector(scales).divColumnVector(scales);
}

/** The least eigenvalue once the diagonal is scaled to 1: above 0 if definite, near 0 if singular. */
export function definiteness(M: Matrix): number {
  return M.rows === 0 ? 1 : symmetricEigen(unitDiagonal(M, channelScales(M))).values[0];
}

export function isPositiveSemidefinite(M: Matrix): boolean {
  return definiteness(M) >= -ROUNDING * M.rows;
}

/** A checked, exactly symmetric copy of a matrix with a row and a column for each `per`. */
export function toSymmetric(name: string, value: MatrixLike | undefined, size: number, per: string): Matrix {
  const because = `it must be ${size}×${size}, for ${count(size, per)}`;
  const M = toFitting(name, value, { rows: size, columns: size, because });
  const scales = channelScales(M);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const [below, above] = [M.get(i, j), M.get(j, i)];
      if (Math.abs(below - above) > ROUNDING * Math.max(scales[i] * scales[j], Math.abs(below))) {
        throw new ResiduaError(
          'INVALID_MATRIX',
          `${name} is not symmetric: ${name}[${j}][${i}] is ${above} but ${name}[${i}][${j}] is ${below}.`,
        );
      }
    }
  }
  return symmetrise(M);
}

/** A checked covariance or cost weight: symmetric and positive semidefinite, both up to rounding. */
export function toCovariance(name: string, value: MatrixLike | undefined, size: number, per: string): Matrix {
  const M = toSymmetric(name, value, size, per);
  if (!isPositiveSemidefinite(M)) {
    const least = Number(symmetricEigen(M).values[0].toPrecision(3));
    throw new ResiduaError('INVALID_MATRIX', `${name} is not positive semidefinite: it has the eigenvalue ${least}.`);
  }
  return M;
}

/** A square `S` with `S Sᵀ = M`, for any positive semidefinite `M`. */
export function covarianceRoot(M: Matrix): Matrix {
  const scales = channelScales(M);
  const { values, vectors } = symmetricEigen(unitDiagonal(M, scales));
  const roots = values.map(value => (value > M.rows * Number.EPSILON ? Math.sqrt(value) : 0));
  return vectors.mulRowVector(roots).mulColumnVector(scales);
}

/** The `X` with `M X = B` for a positive semidefinite `M`, ignoring the directions in which `M` is singular. */
export function solveSemidefinite(M: Matrix, B: Matrix): Matrix {
  if (M.rows === 0 || B.columns === 0) return new Matrix(M.rows, B.columns);
  const scales = channelScales(M);
  const { values, vectors } = symmetricEigen(unitDiagonal(M, scales));
  const inverses = values.map(value => (value > 4 * M.rows * Number.EPSILON ? 1 / value : 0));
  const basis = vectors.divColumnVector(scales);
  return basis.mmul(basis.transpose().mmul(B).mulColumnVector(inverses));
}

/** The inverse of a positive definite matrix. */
export function invertDefinite(M: Matrix): Matrix {
  const { data } = flatten(symmetrise(M));
  if (!factorCholesky(data, M.rows)) throw new ResiduaError('DIVERGED', 'A covariance became singular to rounding.');
  return Matrix.from1DArray(M.rows, M.rows, invertCholesky(data, M.rows));
}
