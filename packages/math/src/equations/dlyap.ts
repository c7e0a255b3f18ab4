import { Matrix } from 'ml-matrix';
import { spectralRadius } from '../matrices/eigen.js';
import { largestEntry, relativeSize } from '../matrices/norms.js';
import { shapeOf, toFitting, toSquare } from '../matrices/shapes.js';
import { symmetrise } from '../matrices/symmetric.js';
import { type MatrixLike, sidesOf } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';

/** 2⁴⁸ terms: enough for a radius of 1 − 1e-12, and too few for rounding to make a rotation look stable. */
const MOST_DOUBLINGS = 48;

/** `X = Σ Aᵏ Q Aᵏᵀ` by Smith's doubling, or undefined where `A` is not stable. */
export function solveLyapunov(A: Matrix, Q: Matrix): Matrix | undefined {
  const X = Q.clone();
  let power = A;
  for (let doubling = 0; doubling < MOST_DOUBLINGS; doubling++) {
    const tail = power.mmul(X).mmul(power.transpose());
    X.add(tail);
    if (!Number.isFinite(largestEntry(X))) return undefined;
    if (A.rows * largestEntry(power) < 0.5 && relativeSize(tail, X) < Number.EPSILON) {
      return Q.isSymmetric() ? symmetrise(X) : X;
    }
    power = power.mmul(power);
  }
  return undefined;
}

/** Solves `X = A X Aᵀ + Q` for a stable `A`: the steady covariance of `x⁺ = A x + w` with `cov w = Q`. */
export function dlyap(A: MatrixLike, Q: MatrixLike): number[][] {
  const square = toSquare('A', A, sidesOf(Q).rows);
  const because = `A is ${shapeOf(square)}: they must be the same size`;
  const source = toFitting('Q', Q, { rows: square.rows, columns: square.rows, because });
  const X = solveLyapunov(square, source);
  if (X === undefined) {
    const radius = Number(spectralRadius(square).toPrecision(6));
    throw new ResiduaError(
      'UNSTABLE',
      `A has spectral radius ${radius}: X = A X Aᵀ + Q settles only if it is below 1.`,
    );
  }
  // One step of refinement wins back the digits that squaring loses on a far-from-normal A.
  const miss = square.mmul(X).mmul(square.transpose()).add(source).sub(X);
  const correction = solveLyapunov(square, source.isSymmetric() ? symmetrise(miss) : miss);
  return Matrix.add(X, correction ?? 0).to2DArray();
}
