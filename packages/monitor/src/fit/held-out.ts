import type { Regression } from '../model/parameters.js';
import { Predictor, predictorState } from '../watch/predictor.js';
import { WeighedResidual } from '../watch/weighed-residual.js';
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
  const residual = new WeighedResidual(size);
  let state = predictorState(size, without[0].lags);
  for (const [fold, regression] of without.entries()) {
    const [predictor, weighting] = [new Predictor(regression, profiles), new Weighting(regression)];
    for (let row = edges[fold]; row < edges[fold + 1]; row++) {
      if (row % ROWS_BETWEEN_REPORTS === 0) onProgress(row / length);
      if (starts[row]) state = predictorState(size, regression.lags);
      const missing = readRow(series, row, x);
      if (!predictor.step(state, x, missing, weighting) || missing === size) continue;
      residual.r.set(predictor.residual);
      residual.weigh(x, weighting);
      energy[row] = Math.max(inner(residual.r, residual.weighted), 0);
      r.set(residual.r, row * size);
      weighted.set(residual.weighted, row * size);
      z.set(residual.z, row * size);
    }
  }
  return { size, edges, energy, r, weighted, z };
}
