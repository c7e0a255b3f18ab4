import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { ResiduaError } from '../residua-error.js';
import { block, blockMatrix } from './blocks.js';
import { largestEntry } from './norms.js';
import { type MatrixLike, toMatrix } from './to-matrix.js';

/** Orthonormal bases, as columns, of the directions that a matrix acts on and of those that it sends to zero. */
export interface RowSpaces {
  readonly range: Matrix;
  readonly kernel: Matrix;
}

/** Splits by singular value. Values up to `threshold`, by default the rounding of the largest, count as zero. */
export function rowSpaces(A: Matrix, threshold?: number): RowSpaces {
  const { rows, columns } = A;
  const scale = largestEntry(A);
  if (!Number.isFinite(scale)) throw new ResiduaError('DIVERGED', 'A matrix overflowed while it was being computed.');
  if (scale === 0) return { range: new Matrix(columns, 0), kernel: Matrix.eye(columns) };

  // ml-matrix leaves out the null vectors of a wide matrix, so make it square with rows of zeros.
  const tall = rows < columns ? blockMatrix([[A], [new Matrix(columns - rows, columns)]]) : A;
  const svd = new SingularValueDecomposition(Matrix.div(tall, scale), { computeLeftSingularVectors: false });
  const least = threshold === undefined ? 4 * tall.rows * Number.EPSILON * svd.diagonal[0] : threshold / scale;
  const rank = svd.diagonal.filter(value => value > least).length;
  const V = svd.rightSingularVectors;
  return { range: block(V, 0, 0, columns, rank), kernel: block(V, 0, rank, columns, columns - rank) };
}

/** Orthonormal columns that span every `x` with `A x = 0`. Where there is none, each row is empty. */
export function nullSpace(A: MatrixLike): number[][] {
  return rowSpaces(toMatrix('A', A)).kernel.to2DArray();
}
