import type { Matrix } from 'ml-matrix';
import { eigenvalues, formatMode, modulus } from '../matrices/eigen.js';
import { toPerState, toSquare } from '../matrices/shapes.js';
import { type MatrixLike, sidesOf } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';

/** Checked copies of `x⁺ = A x + E w`, and the spectral radius, which must be below 1. */
export function checkStableSystem(givenA: MatrixLike, givenE: MatrixLike): { A: Matrix; E: Matrix; radius: number } {
  const A = toSquare('A', givenA, sidesOf(givenE).rows);
  const E = toPerState('E', givenE, A, 'row');
  const [slowest] = eigenvalues(A).sort((a, b) => modulus(b) - modulus(a));
  // A rotation's modes may come out a rounding inside the circle.
  if (modulus(slowest) >= 1 - 1e-14) {
    throw new ResiduaError(
      'UNSTABLE',
      `A has the mode ${formatMode(slowest)}, which does not decay: only a stable matrix has a bounded invariant set.`,
    );
  }
  return { A, E, radius: modulus(slowest) };
}
