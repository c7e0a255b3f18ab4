import { addGram } from '@residua/math';
import type { Curve } from '../model/parameters.js';
import { curveAt } from '../watch/curves.js';
import type { Series } from './series.js';

/**
 * The sums of products `Σ v vᵀ` over some rows, where `v = [1, f(k−1), …, f(k−depth), f(k)]`, and `f` is a steady
 * channel's level or a drifting one's change. The curves are taken off `f(k)`. Any regression on those rows, and its
 * error, follows from them.
 */
export interface Products {
  readonly size: number;
  readonly width: number;
  readonly sums: Float64Array;
}

const BATCH = 64;

export function sumProducts(
  { values, size, profiles }: Series,
  rows: readonly number[],
  depth: number,
  curves: readonly Curve[],
): Products {
  const width = 1 + size * (depth + 1);
  const sums = new Float64Array(width * width);
  const batch = new Float64Array(BATCH * width);
  const drifting = profiles.map(({ drift }) => drift !== null);
  for (let first = 0; first < rows.length; first += BATCH) {
    const taken = Math.min(BATCH, rows.length - first);
    for (let b = 0, at = 0; b < taken; b++) {
      batch[at++] = 1;
      for (let age = 1; age <= depth + 1; age++) {
        const from = (rows[first + b] - (age > depth ? 0 : age)) * size;
        for (let j = 0; j < size; j++) batch[at++] = values[from + j] - (drifting[j] ? values[from + j - size] : 0);
      }
      for (const curve of curves)
        batch[at - size + curve.channel] -= curveAt(curve, profiles, values, rows[first + b] * size);
    }
    addGram(sums, batch, taken, width);
  }
  for (let i = 0; i < width; i++) for (let j = 0; j < i; j++) sums[j * width + i] = sums[i * width + j];
  return { size, width, sums };
}

export function addSums(parts: readonly Float64Array[]): Float64Array {
  const total = new Float64Array(parts[0].length);
  for (const part of parts) for (let i = 0; i < total.length; i++) total[i] += part[i];
  return total;
}

export function subtractSums(whole: Float64Array, part: Float64Array): Float64Array {
  return whole.map((sum, i) => sum - part[i]);
}

/** The products of the first `inputs` entries of `v` with each other. */
export function inputProducts({ width, sums }: Products, inputs: number): Float64Array {
  const block = new Float64Array(inputs * inputs);
  for (let i = 0; i < inputs; i++) block.set(sums.subarray(i * width, i * width + inputs), i * inputs);
  return block;
}

/** The products of one channel's `f(k)` with all of `v`. */
export function outputProducts({ size, width, sums }: Products, channel: number): Float64Array {
  const row = width - size + channel;
  return sums.subarray(row * width, (row + 1) * width);
}
