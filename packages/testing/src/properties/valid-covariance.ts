import { definiteness, fromRows, symmetricEigen, symmetrise } from '@residua/math';
import { short, Violation } from '../running/violation.js';
import type { Claim } from './claims.js';

/** Symmetry and definiteness are judged on the correlations, so that no state hides behind another's units. */
export function requireValidCovariance({ step, field, places, covariance: P }: Claim, tolerance: number): void {
  const entry = (i: number, j: number): string => `${field}[${places[i]}][${places[j]}] is ${P[i][j]}`;
  const largest = Math.max(...P.map((row, i) => row[i]));
  const floor = Number.EPSILON * Math.max(0, largest);
  for (const [i, row] of P.entries()) {
    if (row[i] < -floor) throw new Violation(step, `${entry(i, i)}: a variance cannot be negative.`);
    for (let j = 0; j < i; j++) {
      const gap = Math.abs(row[j] - P[j][i]);
      const scale = Math.sqrt(Math.abs(row[i] * P[j][j]));
      if (gap <= tolerance * scale + floor) continue;
      const size = `${short(gap / scale)} of their scale apart`;
      throw new Violation(step, `${field} is not symmetric: ${entry(j, i)} but ${entry(i, j)}, ${size}.`);
    }
  }
  const M = symmetrise(fromRows(P));
  if (definiteness(M) >= -tolerance) return;
  const { values } = symmetricEigen(M);
  const range = `${short(values[0])} to ${short(values[values.length - 1])}`;
  throw new Violation(step, `${field} is not positive semidefinite: its eigenvalues run from ${range}.`);
}
