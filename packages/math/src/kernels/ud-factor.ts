import type { Matrix } from 'ml-matrix';
import { covarianceRoot } from '../matrices/symmetric.js';
import { blank, type FlatMatrix, flatten } from './flat-matrix.js';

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
  readonly ends: Int32Array;
  readonly scratch: Float64Array;
}

function weighted(size: number, width: number): Weighted {
  return {
    rows: new Float64Array((size + 1) * width),
    ends: new Int32Array(size).fill(width),
    weights: new Float64Array(width).fill(1),
    scratch: new Float64Array(width),
  };
}

/**
 * Modified weighted Gram–Schmidt, from the last row up. It uses up `rows`. Row `j` and those below it must be zero
 * from the column `ends[j]` on. Two rows go at a time, which shares the loads and hides the latency of the sums.
 */
function triangularise({ U, D }: UdFactor, { rows, weights, ends, scratch }: Weighted): void {
  const n = D.length;
  const width = weights.length;
  for (let j = n - 1; j >= 0; j--) {
    const pivot = j * width;
    const end = ends[j];
    let variance = 0;
    for (let k = 0; k < end; k++) {
      scratch[k] = weights[k] * rows[pivot + k];
      variance += scratch[k] * rows[pivot + k];
    }
    D[j] = variance;
    U[j * n + j] = 1;
    for (let i = 0; i < j; i += 2) {
      // An odd row out is paired with the spare row at the end.
      const first = i * width;
      const second = (i + 1 < j ? i + 1 : n) * width;
      let a = 0;
      let b = 0;
      for (let k = 0; k < end; k++) {
        const weighted = scratch[k];
        a += rows[first + k] * weighted;
        b += rows[second + k] * weighted;
      }
      a = variance > 0 ? a / variance : 0;
      b = variance > 0 ? b / variance : 0;
      U[i * n + j] = a;
      if (i + 1 < j) U[(i + 1) * n + j] = b;
      for (let k = 0; k < end; k++) {
        const entry = rows[pivot + k];
        rows[first + k] -= a * entry;
        rows[second + k] -= b * entry;
      }
    }
  }
}

/** Writes `M U` into rows of `width` entries, four rows at a time where it can. */
function timesTriangle(
  { rows, columns: n, data }: FlatMatrix,
  U: Float64Array,
  target: Float64Array,
  width: number,
): void {
  let i = 0;
  for (; i + 3 < rows; i += 4) {
    for (let j = 0; j < n; j++) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let k = 0, at = i * n; k <= j; k++, at++) {
        const entry = U[k * n + j];
        a += data[at] * entry;
        b += data[at + n] * entry;
        c += data[at + 2 * n] * entry;
        d += data[at + 3 * n] * entry;
      }
      target[i * width + j] = a;
      target[(i + 1) * width + j] = b;
      target[(i + 2) * width + j] = c;
      target[(i + 3) * width + j] = d;
    }
  }
  for (; i < rows; i++) {
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k <= j; k++) sum += data[i * n + k] * U[k * n + j];
      target[i * width + j] = sum;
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
  // Last first: the noise's factor is triangular, so each row then ends in zeros that need no work.
  const sources = Array.from(noise.D.keys())
    .filter(j => noise.D[j] > 0)
    .reverse();
  const width = n + sources.length;
  const work = weighted(n, width);
  const { rows, weights, ends } = work;
  for (let j = 0; j < n; j++) ends[j] = n + sources.filter(source => source >= j).length;
  const noiseRows = Float64Array.from({ length: n * sources.length }, (_, at) => {
    return noise.U[Math.floor(at / sources.length) * n + sources[at % sources.length]];
  });
  weights.set(
    sources.map(j => noise.D[j]),
    n,
  );

  return (factor, A) => {
    timesTriangle(A, factor.U, rows, width);
    for (let i = 0, at = 0; i < n; i++) {
      weights[i] = factor.D[i];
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
    const row = blank(n);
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
  const { rows: m, columns: n } = C;
  timesTriangle(C, U, scratch, n);
  const S = new Array<number[]>(m);
  for (let i = 0; i < m; i++) {
    const row = blank(m);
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
