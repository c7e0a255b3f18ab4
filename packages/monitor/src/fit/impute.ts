import { Random } from '@residua/math';
import type { Regression } from '../model/parameters.js';
import { Predictor, predictorState } from '../watch/predictor.js';
import { Weighting } from '../watch/weighting.js';
import { readRow, type Series } from './series.js';

/** The largest share of any one channel's readings that `filled` has and `healthy` lacks. */
export function filledShare(healthy: Series, filled: Series): number {
  if (filled === healthy) return 0;
  const counts = new Float64Array(healthy.size);
  for (let at = 0; at < filled.values.length; at++) {
    if (Number.isNaN(healthy.values[at]) && !Number.isNaN(filled.values[at])) counts[at % healthy.size]++;
  }
  return Math.max(...counts) / healthy.length;
}

/**
 * Draws each missing analogue reading afresh, from what `regression` expects of it: a round of stochastic EM.
 * Held readings would make a channel look smoother than it is, and so its limits too tight.
 */
export function impute(healthy: Series, filled: Series, regression: Regression): Series {
  const { size, length, starts, profiles, sensors } = healthy;
  const analogue = [...profiles.keys()].filter(j => profiles[j].drift !== null || sensors.includes(j));
  const [predictor, weighting] = [new Predictor(regression, profiles), new Weighting(regression)];
  const random = new Random(0, 'impute');
  const values = filled.values.slice();
  const x = new Float64Array(size);
  let state = predictorState(size, regression.lags);
  for (let row = 0; row < length; row++) {
    if (starts[row]) state = predictorState(size, regression.lags);
    const missing = readRow(healthy, row, x);
    if (!predictor.step(state, x, missing, weighting) || missing === size) continue;
    for (const j of analogue) {
      if (Number.isNaN(x[j])) values[row * size + j] = state.past[1 + j] + weighting.alone[j] * random.gaussian();
    }
  }
  return { ...filled, values };
}
