import { rowSpaces } from '@residua/math';
import { Matrix } from 'ml-matrix';

/** With columns of length 1, a singular value below this is the rounding of the products that made the matrix. */
const ROUNDING = 1e-10;

/** Orthonormal rows that span every combination of the readings present that is zero for any `y = H x`. */
export function parityChecks(H: Matrix, missing: readonly number[]): Matrix {
  const absent = new Set(missing);
  const kept = Array.from({ length: H.rows }, (_, i) => i).filter(i => !absent.has(i));
  const columns = new Matrix(H.columns, kept.length);
  for (let j = 0; j < H.columns; j++) {
    const length = Math.hypot(...H.getColumn(j)) || 1;
    for (const [at, i] of kept.entries()) columns.set(j, at, H.get(i, j) / length);
  }
  const { kernel } = rowSpaces(columns, ROUNDING);
  const checks = new Matrix(kernel.columns, H.rows);
  for (const [at, i] of kept.entries()) for (let j = 0; j < kernel.columns; j++) checks.set(j, i, kernel.get(at, j));
  return checks;
}
