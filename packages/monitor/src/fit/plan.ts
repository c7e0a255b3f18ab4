import { count, ResiduaError } from '@residua/core';
import { rowsWithPast, type Series, withHeldReadings } from './series.js';

export const FOLDS = 5;

const LAGS = [1, 2, 3, 5, 8];

/** More than one lag is tried only while the predictor has no more inputs than this, nor than half the rows. */
const MOST_INPUTS = 400;

const FEWEST_ROWS = 50;

/** Beyond this many multiplications, the regression takes an even sample of the rows. Limits still use them all. */
const MOST_WORK = 5e9;

/** Which rows the regression learns from, and how far back it may look. */
export interface Plan {
  /** Has no missing reading in or behind the planned rows. */
  readonly series: Series;
  readonly lags: readonly number[];
  /** Stretches of consecutive rows, each held out in turn. */
  readonly folds: readonly (readonly number[])[];
}

function choose(series: Series, enough: number): { lags: number[]; rows: number[] } {
  const differenced = series.profiles.some(({ drift }) => drift !== null) ? 1 : 0;
  const most = Math.min(MOST_INPUTS, series.length / 2);
  const lags = LAGS.filter(lag => lag === 1 || lag * series.size <= most);
  for (; ; lags.pop()) {
    const rows = rowsWithPast(series, lags[lags.length - 1] + differenced);
    if (rows.length >= enough || lags.length === 1) return { lags, rows };
  }
}

/** Learns from complete rows where they are the greater part, and otherwise holds missing readings. */
export function plan(healthy: Series): Plan {
  const needed = Math.max(FEWEST_ROWS, healthy.size);
  const enough = Math.max(needed, healthy.length / 2);
  let series = healthy;
  let { lags, rows } = choose(series, enough);
  if (rows.length < enough) {
    series = withHeldReadings(healthy);
    ({ lags, rows } = choose(series, enough));
  }
  if (rows.length < needed) {
    const have = `Only ${rows.length} of the ${count(healthy.length, 'healthy row', 'healthy rows')} can be learnt from`;
    const need = `${count(healthy.size, 'channel needs', 'channels need')} at least ${needed} that follow on without a gap`;
    throw new ResiduaError('TOO_FEW_ROWS', `${have}: ${need}.`);
  }

  const width = series.size * (lags[lags.length - 1] + 1);
  const share = Math.min(1, Math.max(MOST_WORK / ((width * width) / 2), 20 * width) / rows.length);
  // A fixed stride could keep step with a cycle of the plant; the golden ratio keeps step with none.
  const kept = rows.filter((_, i) => (i * 0.6180339887498949) % 1 < share);
  const edge = (fold: number): number => Math.floor((fold * kept.length) / FOLDS);
  return { series, lags, folds: Array.from({ length: FOLDS }, (_, fold) => kept.slice(edge(fold), edge(fold + 1))) };
}
