import type { FlatMatrix } from './flat-matrix.js';

// Products of a small matrix and a wide one, which is kept by rows. Each pass along the rows serves several of them at
// once, since a pass costs more than its arithmetic. Past the last row, a block repeats that row.

type Rows = readonly (readonly number[])[];

/**
 * `target = base + sign·M·source` over the first `columns` columns, and `sums` gets the absolute sum of each row.
 * `target` may be `base`.
 */
export function addRowProducts(
  target: readonly number[][],
  base: Rows,
  sign: number,
  { rows, columns: inner, data }: FlatMatrix,
  source: Rows,
  columns: number,
  sums: number[],
): void {
  for (let i = 0; i < rows; i += 2) {
    const next = Math.min(i + 1, rows - 1);
    const upper = target[i];
    const lower = target[next];
    for (let k = 0; k < inner; k += 4) {
      const left = inner - k;
      const p = i * inner + k;
      const q = next * inner + k;
      const a0 = sign * data[p];
      const b0 = sign * data[q];
      const a1 = left > 1 ? sign * data[p + 1] : 0;
      const b1 = left > 1 ? sign * data[q + 1] : 0;
      const a2 = left > 2 ? sign * data[p + 2] : 0;
      const b2 = left > 2 ? sign * data[q + 2] : 0;
      const a3 = left > 3 ? sign * data[p + 3] : 0;
      const b3 = left > 3 ? sign * data[q + 3] : 0;
      const s0 = source[k];
      const s1 = source[Math.min(k + 1, inner - 1)];
      const s2 = source[Math.min(k + 2, inner - 1)];
      const s3 = source[Math.min(k + 3, inner - 1)];
      const upperBase = k === 0 ? base[i] : upper;
      const lowerBase = k === 0 ? base[next] : lower;
      let upperSum = 0;
      let lowerSum = 0;
      for (let j = 0; j < columns; j++) {
        const x0 = s0[j];
        const x1 = s1[j];
        const x2 = s2[j];
        const x3 = s3[j];
        const a = upperBase[j] + (a0 * x0 + a1 * x1) + (a2 * x2 + a3 * x3);
        const b = lowerBase[j] + (b0 * x0 + b1 * x1) + (b2 * x2 + b3 * x3);
        upper[j] = a;
        lower[j] = b;
        upperSum += Math.abs(a);
        lowerSum += Math.abs(b);
      }
      sums[i] = upperSum;
      sums[next] = lowerSum;
    }
  }
}

/** `target = X Yᵀ`, over the first `columns` columns of both. */
export function crossRows(target: readonly number[][], X: Rows, Y: Rows, columns: number): void {
  for (let i = 0; i < X.length; i += 2) {
    const below = Math.min(i + 1, X.length - 1);
    const x0 = X[i];
    const x1 = X[below];
    for (let k = 0; k < Y.length; k += 2) {
      const beside = Math.min(k + 1, Y.length - 1);
      const y0 = Y[k];
      const y1 = Y[beside];
      let s00 = 0;
      let s01 = 0;
      let s10 = 0;
      let s11 = 0;
      for (let j = 0; j < columns; j++) {
        s00 += x0[j] * y0[j];
        s01 += x0[j] * y1[j];
        s10 += x1[j] * y0[j];
        s11 += x1[j] * y1[j];
      }
      target[i][k] = s00;
      target[i][beside] = s01;
      target[below][k] = s10;
      target[below][beside] = s11;
    }
  }
}

/** Zeros that the engine stores as doubles from the start, so that copies need no conversion when written to. */
export function doubleZeros(length: number): number[] {
  const row: number[] = [];
  for (let j = 0; j < length; j++) row.push(0.5);
  return row.fill(0);
}
