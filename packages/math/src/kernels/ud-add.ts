import type { FlatMatrix } from './flat-matrix.js';
import type { UdFactor } from './ud-factor.js';

/** `P ← P + a aᵀ`, by Agee and Turner's method. It uses up `a`. */
export function udAdd({ U, D }: UdFactor, a: number[]): void {
  const n = D.length;
  for (let j = n - 1, weight = 1; j >= 0 && weight > 0; j--) {
    const grown = D[j] + weight * a[j] * a[j];
    if (grown === 0) continue;
    const [kept, share] = [D[j] / grown, (weight * a[j]) / grown];
    for (let i = 0; i < j; i++) {
      const entry = U[i * n + j];
      U[i * n + j] = kept * entry + share * a[i];
      a[i] -= a[j] * entry;
    }
    weight *= kept;
    D[j] = grown;
  }
}

/** `M ← M U`, for the unit upper triangular `U` of a factor. */
export function timesUnitUpper({ rows, columns, data }: FlatMatrix, U: Float64Array): void {
  for (let row = 0; row < rows * columns; row += columns) {
    for (let j = columns - 1; j > 0; j--) {
      for (let k = 0; k < j; k++) data[row + j] += data[row + k] * U[k * columns + j];
    }
  }
}
