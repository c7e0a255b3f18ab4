import { type ChannelSpreads, type ModeBound, STATISTICS, type Statistic } from '../model/parameters.js';
import { modeExcess } from '../watch/mode-excess.js';
import { Statistics, statisticsState } from '../watch/statistics.js';
import { WeighedResidual } from '../watch/weighed-residual.js';
import type { HeldOut } from './held-out.js';
import { readRow, type Series } from './series.js';

/** Each statistic at each held-out row. */
export type Traces = Readonly<Record<Statistic, Float64Array>>;

export function mapStatistics<Value>(make: (statistic: Statistic) => Value): Record<Statistic, Value> {
  return Object.fromEntries(STATISTICS.map(statistic => [statistic, make(statistic)])) as Record<Statistic, Value>;
}

interface Tests {
  readonly spreads: readonly ChannelSpreads[];
  readonly energyClip: number;
  /** For each fold, the bounds learnt without it. */
  readonly modeBounds: readonly (readonly ModeBound[])[];
}

/** Runs the statistics over the held-out residuals of `folds`, one after another. */
export function trace(series: Series, heldOut: HeldOut, folds: readonly (readonly number[])[], tests: Tests): Traces {
  const { size } = series;
  const traces = mapStatistics(() => new Float64Array(folds.reduce((sum, rows) => sum + rows.length, 0)));
  const statistics = new Statistics(tests.spreads, tests.energyClip);
  const state = statisticsState(size);
  const x = new Float64Array(size);
  const residual = new WeighedResidual(size);
  const { r, weighted, z } = residual;
  let at = 0;
  for (const [fold, rows] of folds.entries()) {
    for (const row of rows) {
      for (let j = 0, from = row * size; j < size; j++, from++) {
        r[j] = heldOut.r[from];
        weighted[j] = heldOut.weighted[from];
        z[j] = heldOut.z[from];
      }
      statistics.update(state, residual);
      readRow(series, row, x);
      for (const statistic of STATISTICS) if (statistic !== 'mode') traces[statistic][at] = statistics[statistic];
      for (const bound of tests.modeBounds[fold]) traces.mode[at] = Math.max(traces.mode[at], modeExcess(bound, x, 0));
      at++;
    }
  }
  return traces;
}
