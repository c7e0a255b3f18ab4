import type { Regression } from '../model/parameters.js';
import { Innovations, innovationsState } from '../watch/innovations.js';
import { inner, Weighting } from '../watch/weighting.js';
import { readRow, type Series } from './series.js';

/** Every row's residual under a predictor that has not seen it, as `monitor` would compute it. */
export interface HeldOut {
  readonly size: number;
  /** The first row of each fold, and then the number of rows. */
  readonly edges: readonly number[];
  /** `rᵀP r` for each row; `NaN` where the row has no residual. */
  readonly energy: Float64Array;
  readonly r: Float32Array;
  readonly weighted: Float32Array;
  readonly z: Float32Array;
}

const ROWS_BETWEEN_REPORTS = 2048;

/** `reuse` lends its arrays, which are large. */
export function holdOut(
  series: Series,
  edges: readonly number[],
  without: readonly Regression[],
  onProgress: (fraction: number) => void,
  reuse?: HeldOut,
): HeldOut {
  const { size, length, starts, profiles } = series;
  const [r, weighted, z] = reuse
    ? [reuse.r, reuse.weighted, reuse.z]
    : [0, 1, 2].map(() => new Float32Array(size * length));
  const energy = new Float64Array(length).fill(Number.NaN);
  const x = new Float64Array(size);
  let state = innovationsState(size, without[0].lags);
  for (const [fold, regression] of without.entries()) {
    const [innovations, weighting] = [new Innovations(regression, profiles), new Weighting(regression)];
    for (let row = edges[fold]; row < edges[fold + 1]; row++) {
      if (row % ROWS_BETWEEN_REPORTS === 0) onProgress(row / length);
      if (starts[row]) state = innovationsState(size, regression.lags);
      if (!innovations.step(state, x, readRow(series, row, x), weighting, false)) continue;
      energy[row] = Math.max(inner(innovations.r, innovations.weighted), 0);
      r.set(innovations.r, row * size);
      weighted.set(innovations.weighted, row * size);
      z.set(innovations.z, row * size);
    }
  }
  return { size, edges, energy, r, weighted, z };
}
