import { LuDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../kernels/flat-matrix.js';
import { eigenvalues } from '../matrices/eigen.js';
import { largestEntry } from '../matrices/norms.js';
import { symmetrise } from '../matrices/symmetric.js';
import { ResiduaError } from '../residua-error.js';

/** A linear map that takes covariances to covariances. As a matrix it would have n⁴ entries, so it is only applied. */
export type PositiveMap = (X: Matrix) => Matrix;

const MOST_STEPS = 200;

/** The map as seen from an orthonormal basis of `start, map(start), …`. */
interface Projection {
  readonly H: Matrix;
  /** The length of the part of the last image that lies outside the basis. */
  readonly leak: number;
  /** The matrix with these coordinates, in units of the length of `start`. */
  combine(coordinates: readonly number[]): Matrix;
}

/** Arnoldi's process, until `answer` has one. Entries are measured against `start`, so that units do not matter. */
function arnoldi<Answer>(map: PositiveMap, start: Matrix, answer: (view: Projection) => Answer | undefined): Answer {
  const floor = 1e-24 * largestEntry(start);
  const scales = start.diag().map(entry => Math.sqrt(Math.abs(entry) + floor));
  const pack = (X: Matrix): number[] => X.clone().divRowVector(scales).divColumnVector(scales).to1DArray();
  const unpack = (x: number[]): Matrix =>
    symmetrise(Matrix.from1DArray(start.rows, start.rows, x).mulRowVector(scales).mulColumnVector(scales));
  const first = pack(start);
  const length = Math.sqrt(dot(first, first));
  const basis = [first.map(entry => entry / length)];
  const H = new Matrix(MOST_STEPS + 1, MOST_STEPS);
  const combine = (coordinates: readonly number[]): Matrix =>
    unpack(first.map((_, at) => length * coordinates.reduce((sum, share, i) => sum + share * basis[i][at], 0)));

  for (let step = 0; step < MOST_STEPS; step++) {
    const image = pack(map(unpack(basis[step])));
    // The second pass removes what rounding left of the first.
    for (let pass = 0; pass < 2; pass++) {
      for (const [i, vector] of basis.entries()) {
        const share = dot(vector, image);
        for (let at = 0; at < image.length; at++) image[at] -= share * vector[at];
        H.set(i, step, H.get(i, step) + share);
      }
    }
    const rest = Math.sqrt(dot(image, image));
    const square = H.subMatrix(0, step, 0, step);
    const spanned = basis.length === (start.rows * (start.rows + 1)) / 2 || rest <= 1e-15 * largestEntry(square);
    const due = spanned || step < 30 || step % 10 === 9;
    const result = due ? answer({ H: square, leak: spanned ? 0 : rest, combine }) : undefined;
    if (result !== undefined) return result;
    H.set(step + 1, step, rest);
    basis.push(image.map(entry => entry / rest));
  }
  throw new ResiduaError('NOT_CONVERGED', `The mean-square analysis did not settle in ${MOST_STEPS} steps.`);
}

/** The last entry of a Hessenberg matrix's unit eigenvector, by Hyman's back substitution. */
function lastShare(H: Matrix, eigenvalue: number): number {
  const vector = new Array<number>(H.rows).fill(0).fill(1, -1);
  for (let i = H.rows - 1; i > 0; i--) {
    vector[i - 1] = (eigenvalue * vector[i] - dot(H.getRow(i), vector)) / H.get(i, i - 1);
  }
  return 1 / Math.hypot(...vector);
}

/** The spectral radius, which for a positive map is its rightmost eigenvalue. `start` must be positive definite. */
export function perronRoot(map: PositiveMap, start: Matrix): number {
  // Two plain steps remove the parts that the map sends to zero, whose eigenvalues rounding would inflate.
  let warm = start;
  for (let step = 0; step < 2; step++) {
    warm = map(Matrix.div(warm, largestEntry(warm)));
    const size = largestEntry(warm);
    if (size === 0) return 0;
    if (!(size < 1e100)) return Number.POSITIVE_INFINITY;
  }
  return arnoldi(map, warm, ({ H, leak }) => {
    const { real: root, imaginary } = eigenvalues(H).reduce((best, mode) => (mode.real > best.real ? mode : best));
    const settled = Math.abs(imaginary) <= 1e-4 * root && leak * lastShare(H, root) <= 1e-12 * root;
    return leak === 0 || settled ? Math.max(0, root) : undefined;
  });
}

/** The `X = map(X) + source` of a map whose radius is below 1, by the full orthogonalisation method. */
export function fixedPoint(map: PositiveMap, source: Matrix): Matrix {
  if (largestEntry(source) === 0) return source;
  // X = source + map(source) + …, and the first terms show the scale of states that the source leaves out.
  const start = map(source).add(source);
  const twice: PositiveMap = X => map(map(X));
  return arnoldi(twice, start, ({ H, leak, combine }) => {
    const lu = new LuDecomposition(Matrix.eye(H.rows).sub(H));
    if (lu.isSingular()) return undefined;
    const coordinates = lu.solve(Matrix.eye(H.rows, 1)).getColumn(0);
    return leak * Math.abs(coordinates[H.rows - 1]) <= 1e-13 ? combine(coordinates) : undefined;
  });
}
