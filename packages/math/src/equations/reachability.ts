import { Matrix } from 'ml-matrix';
import { balancingScales, eigenvalues, type Mode, modulus } from '../matrices/eigen.js';
import { infinityNorm } from '../matrices/norms.js';
import { toPerState, toSquare } from '../matrices/shapes.js';
import { rowSpaces } from '../matrices/subspaces.js';
import { type MatrixLike, sidesOf } from '../matrices/to-matrix.js';

const NEGLIGIBLE = 1e-12;

/** Rounding can move an eigenvalue this far from the unit circle. */
export const CIRCLE_WIDTH = 1e-10;

/**
 * The eigenvalues of `A` that no input through `B` can move, by Paige's staircase: split off the directions
 * that the input drives, treat them as the input to the rest, and repeat. Only orthogonal maps are used.
 */
export function unreachableModes(A: Matrix, B: Matrix): Mode[] {
  const scales = balancingScales(A);
  let rest = A.clone().mulRowVector(scales).divColumnVector(scales);
  let input = B.clone().divColumnVector(scales);
  for (let j = 0; j < input.columns; j++) input.mulColumn(j, 1 / (Math.hypot(...input.getColumn(j)) || 1));

  const coupling = NEGLIGIBLE * infinityNorm(rest);
  for (let threshold = NEGLIGIBLE; rest.rows > 0; threshold = coupling) {
    const { range: driven, kernel: others } = rowSpaces(input.transpose(), threshold);
    if (driven.columns === 0) break;
    const intoOthers = others.transpose().mmul(rest);
    input = intoOthers.mmul(driven);
    rest = others.columns === 0 ? new Matrix(0, 0) : intoOthers.mmul(others);
  }
  return eigenvalues(rest);
}

/** The first mode on or outside the unit circle that `B` cannot move. */
export function unstabilisableMode(A: Matrix, B: Matrix): Mode | undefined {
  return unreachableModes(A, B).find(mode => modulus(mode) > 1 - CIRCLE_WIDTH);
}

/** Whether some feedback `u = −K x` makes `x⁺ = A x + B u` stable. */
export function isStabilisable(A: MatrixLike, B: MatrixLike): boolean {
  const square = toSquare('A', A, sidesOf(B).rows);
  return unstabilisableMode(square, toPerState('B', B, square, 'row')) === undefined;
}

/** Whether every mode of `A` that does not decay shows in `y = C x`. */
export function isDetectable(A: MatrixLike, C: MatrixLike): boolean {
  const square = toSquare('A', A, sidesOf(C).columns);
  return unstabilisableMode(square.transpose(), toPerState('C', C, square, 'column').transpose()) === undefined;
}
