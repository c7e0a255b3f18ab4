import type { Matrix } from 'ml-matrix';
import { covarianceRoot } from '../matrices/symmetric.js';
import { type FlatMatrix, flatten } from './flat-matrix.js';

/**
 * A covariance as `U diag(D) Uᵀ`, with `U` unit upper triangular and laid out row after row. Rounding cannot make
 * it indefinite, and a variance of 1e-9 keeps its digits beside one of 1e8.
 */
export interface UdFactor {
  readonly U: Float64Array;
  readonly D: Float64Array;
}

/** The rows of a matrix `M` and a weight for each column, which stand for `M diag(weights) Mᵀ`. */
interface Weighted {
  readonly rows: Float64Array;
  readonly weights: Float64Array;
  readonly scratch: Float64Array;
}

function weighted(size: number, width: number): Weighted {
  return {
    rows: new Float64Array(size * width),
    weights: new Float64Array(width).fill(1),
    scratch: new Float64Array(width),
  };
}

/** Modified weighted Gram–Schmidt, from the last row up. It uses up `rows`. */
function triangularise({ U, D }: UdFactor, { rows, weights, scratch }: Weighted): void {
  const n = D.length;
  const width = weights.length;
  for (let j = n - 1; j >= 0; j--) {
    const pivot = j * width;
    let variance = 0;
    for (let k = 0; k < width; k++) {
      scratch[k] = weights[k] * rows[pivot + k];
      variance += scratch[k] * rows[pivot + k];
    }
    D[j] = variance;
    U[j * n + j] = 1;
    for (let i = 0; i < j; i++) {
      const row = i * width;
      let sum = 0;
      for (let k = 0; k < width; k++) sum += rows[row + k] * scratch[k];
      const share = variance > 0 ? sum / variance : 0;
      U[i * n + j] = share;
      for (let k = 0; k < width; k++) rows[row + k] -= share * rows[pivot + k];
    }
  }
}

/** Factors a positive semidefinite matrix. */
export function udFactor(P: Matrix): UdFactor {
  const factor = { U: new Float64Array(P.rows * P.rows), D: new Float64Array(P.rows) };
  const root = weighted(P.rows, P.rows);
  root.rows.set(flatten(covarianceRoot(P)).data);
  triangularise(factor, root);
  return factor;
}

/** Makes the function that turns `P` into `A P Aᵀ + W` in place, by Thornton's method. */
export function udPropagator(W: Matrix): (factor: UdFactor, A: FlatMatrix) => void {
  const n = W.rows;
  const noise = udFactor(W);
  const sources = Array.from(noise.D.keys()).filter(j => noise.D[j] > 0);
  const width = n + sources.length;
  const work = weighted(n, width);
  const { rows, weights } = work;
  const noiseRows = Float64Array.from({ length: n * sources.length }, (_, at) => {
    return noise.U[Math.floor(at / sources.length) * n + sources[at % sources.length]];
  });
  weights.set(
    sources.map(j => noise.D[j]),
    n,
  );

  return (factor, { data: A }) => {
    const { U, D } = factor;
    for (let i = 0, at = 0; i < n; i++) {
      weights[i] = D[i];
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let k = 0; k <= j; k++) sum += A[i * n + k] * U[k * n + j];
        rows[i * width + j] = sum;
      }
      for (let j = n; j < width; j++) rows[i * width + j] = noiseRows[at++];
    }
    triangularise(factor, work);
  };
}

/**
 * Bierman's update for one reading `h x + v`, where `h` is row `index` of `H` and `v` has this `variance`, which
 * may be 0. Writes the Kalman gain to row `index` of `gains`.
 */
export function udObserve(
  { U, D }: UdFactor,
  H: Float64Array,
  index: number,
  variance: number,
  gains: Float64Array,
): void {
  const n = D.length;
  const row = index * n;
  let total = variance;
  for (let j = 0; j < n; j++) {
    let seen = 0;
    let size = 0;
    for (let i = 0; i <= j; i++) {
      const term = U[i * n + j] * H[row + i];
      seen += term;
      size += Math.abs(term);
    }
    // A second exact sensor on what is already known would otherwise divide rounding by rounding.
    if (Math.abs(seen) < 1e-14 * size) seen = 0;
    const spread = D[j] * seen;
    const before = total;
    total += seen * spread;
    if (total > 0) D[j] *= before / total;
    const shear = before > 0 ? -seen / before : 0;
    for (let i = 0; i < j; i++) {
      const entry = U[i * n + j];
      U[i * n + j] = entry + shear * gains[row + i];
      gains[row + i] += entry * spread;
    }
    gains[row + j] = spread;
  }
  for (let j = 0; j < n; j++) gains[row + j] = total > 0 ? gains[row + j] / total : 0;
}

/** `U diag(D) Uᵀ` as fresh rows, exactly symmetric. */
export function udCovariance({ U, D }: UdFactor): number[][] {
  const n = D.length;
  const P = new Array<number[]>(n);
  for (let i = 0; i < n; i++) {
    const row = new Array<number>(n);
    for (let j = 0; j < i; j++) row[j] = P[j][i];
    for (let j = i; j < n; j++) {
      let sum = 0;
      for (let k = j; k < n; k++) sum += U[i * n + k] * D[k] * U[j * n + k];
      row[j] = sum;
    }
    P[i] = row;
  }
  return P;
}

/** `C P Cᵀ + V` as fresh rows, exactly symmetric. `scratch` is as large as `C`. */
export function udProject({ U, D }: UdFactor, C: FlatMatrix, V: FlatMatrix, scratch: Float64Array): number[][] {
  const { rows: m, columns: n, data } = C;
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k <= j; k++) sum += data[i * n + k] * U[k * n + j];
      scratch[i * n + j] = sum;
    }
  }
  const S = new Array<number[]>(m);
  for (let i = 0; i < m; i++) {
    const row = new Array<number>(m);
    for (let j = 0; j < i; j++) row[j] = S[j][i];
    for (let j = i; j < m; j++) {
      let sum = V.data[i * m + j];
      for (let k = 0; k < n; k++) sum += scratch[i * n + k] * D[k] * scratch[j * n + k];
      row[j] = sum;
    }
    S[i] = row;
  }
  return S;
}
