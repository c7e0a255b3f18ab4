import { dot } from '../kernels/flat-matrix.js';

/** A matrix by rows, with a column for each generator. */
export type Generators = readonly (readonly number[])[];

export function absoluteSum(row: readonly number[]): number {
  let sum = 0;
  for (let j = 0; j < row.length; j++) sum += Math.abs(row[j]);
  return sum;
}

/** `target += factor · row`. */
export function addMultiple(target: number[], factor: number, row: readonly number[]): void {
  if (factor !== 0) for (let j = 0; j < row.length; j++) target[j] += factor * row[j];
}

/** `Hᵀd`. */
export function alongDirection(H: Generators, d: readonly number[]): number[] {
  const result = H[0].map(() => 0);
  for (let i = 0; i < H.length; i++) addMultiple(result, d[i], H[i]);
  return result;
}

/** `H Hᵀ`. */
export function covariationOf(H: Generators): number[][] {
  return H.map(row => H.map(other => dot(row, other)));
}

/** `[H, diag(halfWidths)]`. */
export function withBox(H: Generators, halfWidths: readonly number[]): number[][] {
  return H.map((row, i) => row.concat(halfWidths.map((width, j) => (i === j ? width : 0))));
}
