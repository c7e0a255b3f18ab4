import type { Matrix } from 'ml-matrix';
import { ResiduaError } from '../residua-error.js';
import { type MatrixLike, toMatrix } from './to-matrix.js';

export function shapeOf(matrix: Matrix): string {
  return `${matrix.rows}×${matrix.columns}`;
}

/** What a matrix must look like, and the neighbour that makes it so. */
export interface Fit {
  readonly rows?: number;
  readonly columns?: number;
  /** Completes "C is 2×3 but …", as in `A is 4×4: C needs one column per state`. */
  readonly because: string;
}

/** A checked copy of a matrix that has to fit its neighbours. */
export function toFitting(name: string, value: MatrixLike | undefined, fit: Fit): Matrix {
  const matrix = toMatrix(name, value, fit.rows ?? fit.columns);
  if (matrix.rows !== (fit.rows ?? matrix.rows) || matrix.columns !== (fit.columns ?? matrix.columns)) {
    throw new ResiduaError('SHAPE_MISMATCH', `${name} is ${shapeOf(matrix)} but ${fit.because}.`);
  }
  return matrix;
}

/** A checked copy of a square matrix with at least one row. `size` is used only for a number. */
export function toSquare(name: string, value: MatrixLike | undefined, size = 1): Matrix {
  const matrix = toMatrix(name, value, size);
  if (!matrix.isSquare() || matrix.rows === 0) {
    throw new ResiduaError('SHAPE_MISMATCH', `${name} is ${shapeOf(matrix)}: it must be square, and not empty.`);
  }
  return matrix;
}

/** A matrix with one row, or one column, for each state of `A`. */
export function toPerState(name: string, value: MatrixLike | undefined, A: Matrix, side: 'row' | 'column'): Matrix {
  const because = `A is ${shapeOf(A)}: ${name} needs one ${side} per state`;
  return toFitting(name, value, side === 'row' ? { rows: A.rows, because } : { columns: A.rows, because });
}
