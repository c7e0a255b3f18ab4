import { Matrix } from 'ml-matrix';
import { allFinite } from '../kernels/flat-matrix.js';
import { balancingScales, eigenvalues, type Mode, modulus, spectralRadius } from '../matrices/eigen.js';
import { infinityNorm } from '../matrices/norms.js';
import { toPerState, toSquare } from '../matrices/shapes.js';
import { rowSpaces } from '../matrices/subspaces.js';
import { type MatrixLike, sidesOf } from '../matrices/to-matrix.js';

const NEGLIGIBLE = 1e-12;
const ROUNDING = 1e-14;

/** Rounding can move an eigenvalue this far from the unit circle. */
export const CIRCLE_WIDTH = 1e-10;

/**
 * Paige's staircase, with the states in units of `scales`: split off the directions that the input drives, treat them
 * as the input to the rest, and repeat. Only orthogonal maps are used. Gives the part of `A` that is left over.
 */
function staircase(A: Matrix, B: Matrix, scales: number[]): Matrix {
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
  return rest;
}

/** How strongly the input reaches each state: exactly 0 where no path leads to it. */
function reachOf(A: Matrix, B: Matrix): number[] {
  const spread = A.clone()
    .abs()
    .div(Math.max(1, spectralRadius(A)));
  let reach = Matrix.columnVector(B.clone().abs().sum('row'));
  for (let step = 1; step < A.rows; step++) reach = Matrix.add(reach, spread.mmul(reach)).div(2);
  return reach.to1DArray();
}

/** The eigenvalues of `A` that no input through `B` can move. */
export function unreachableModes(A: Matrix, B: Matrix): Mode[] {
  if (B.columns === 0) return eigenvalues(A);
  const reach = reachOf(A, B);
  const [cutOff, linked] = [true, false].map(none => [...reach.keys()].filter(i => (reach[i] === 0) === none));
  if (linked.length === 0) return eigenvalues(A);
  const [linkedA, linkedB] = [A.selection(linked, linked), B.subMatrixRow(linked)];

  // Measuring each state by its reach undoes any choice of units. But a very faint reach may be rounding, which must not
  // be magnified, or the end of a long chain; then a mode counts as out of reach only if balancing A agrees.
  const most = Math.max(...reach);
  const byReach = linked.map(i => (reach[i] > ROUNDING * most ? reach[i] : most));
  const clear = linked.every(i => reach[i] > ROUNDING * most);
  const scalings = clear ? [byReach] : [balancingScales(linkedA), byReach].filter(allFinite);
  const rests = scalings.map(scales => staircase(linkedA, linkedB, scales));
  const rest = rests.reduce((a, b) => (b.rows <= a.rows ? b : a));
  return [...(cutOff.length > 0 ? eigenvalues(A.selection(cutOff, cutOff)) : []), ...eigenvalues(rest)];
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
