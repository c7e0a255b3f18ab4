import type { MonitorParameters } from '../model/parameters.js';
import type { LearntPredictor } from './learn-predictor.js';
import { type LimitOptions, scoresOf, setLimits } from './limits.js';
import { learnModeBounds } from './mode-bounds.js';
import { quantile } from './quantiles.js';
import type { Series } from './series.js';
import { measureSpreads } from './spreads.js';
import { mapStatistics, type Traces, trace } from './traces.js';

export interface Calibration {
  readonly parameters: MonitorParameters;
  /** The share of the rows that alarmed under a predictor and limits that had not seen them. */
  readonly measuredRate: number;
  /** How many rows the limits rest on. */
  readonly rows: number;
}

/** Counts each fold's alarms under the limits that the other folds give. */
function heldOutAlarms(traces: Traces, sizes: readonly number[], options: LimitOptions): number {
  let [first, alarms] = [0, 0];
  for (const size of sizes) {
    const inFold = (_: number, i: number): boolean => i >= first && i < first + size;
    const others = mapStatistics(statistic => traces[statistic].filter((value, i) => !inFold(value, i)));
    const own = mapStatistics(statistic => traces[statistic].subarray(first, first + size));
    alarms += scoresOf(own, setLimits(others, options)).filter(score => score > 1).length;
    first += size;
  }
  return alarms;
}

/** Learns every spread, bound and limit from the held-out residuals. */
export function calibrate(
  series: Series,
  { regression, heldOut, badRows }: LearntPredictor,
  options: LimitOptions,
): Calibration {
  const { edges, energy } = heldOut;
  const bad = new Set(badRows);
  const rows = Array.from(energy.keys()).filter(row => !Number.isNaN(energy[row]) && !bad.has(row));
  const folds = edges.slice(1).map((end, fold) => rows.filter(row => row >= edges[fold] && row < end));

  const spreads = measureSpreads(heldOut, rows);
  const energyClip = Math.max(quantile(Float64Array.from(rows, row => energy[row]).sort(), 0.99), 1);
  const modeBounds = learnModeBounds(series, folds);
  const traces = trace(series, heldOut, folds, { spreads, energyClip, modeBounds: modeBounds.without });
  const limits = setLimits(traces, options);
  const alarms =
    heldOutAlarms(
      traces,
      folds.map(fold => fold.length),
      options,
    ) + bad.size;
  return {
    parameters: { ...regression, profiles: series.profiles, spreads, modeBounds: modeBounds.whole, limits, energyClip },
    measuredRate: alarms / (rows.length + bad.size),
    rows: rows.length,
  };
}
