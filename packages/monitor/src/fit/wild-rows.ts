import { chiSquareThreshold } from '@residua/math';
import type { HeldOut } from './held-out.js';
import { quantile, sortedValues } from './quantiles.js';
import type { Series } from './series.js';

/** At most this share of the rows is taken to be bad. */
const MOST_WILD = 0.02;

/** A switch is this many spreads from its mean in a state that it holds for under 2% of the rows. */
const RARE_STATE = 7;

/** Whether a switch has just flipped, or is in a rare state like a running standby pump. That surprises, but is no error. */
function switching({ values, size, switches }: Series, row: number): boolean {
  return switches.some(j => {
    const [now, before] = [values[row * size + j], values[(row - 1) * size + j]];
    return now * before < 0 || Math.abs(now) > RARE_STATE;
  });
}

/** Rows whose energy a Gaussian residual with the same median would reach once in a million. */
export function wildRows(series: Series, { energy, size }: HeldOut): number[] {
  const sorted = sortedValues(energy);
  const scale = Math.max(quantile(sorted, 0.5) / chiSquareThreshold(size, 0.5), 0.5);
  const cut = Math.max(scale * chiSquareThreshold(size, 1e-6), quantile(sorted, 1 - MOST_WILD));
  return Array.from(energy.keys()).filter(row => energy[row] > cut && !switching(series, row));
}

/** The rows, each with the `depth` after it, which look back on it. */
export function withWake(rows: readonly number[], depth: number): Set<number> {
  return new Set(rows.flatMap(row => Array.from({ length: depth + 1 }, (_, age) => row + age)));
}

/** How many separate events the rows make up. */
export function countEpisodes(rows: readonly number[], depth: number): number {
  return rows.filter((row, i) => i === 0 || row - rows[i - 1] > depth).length;
}
