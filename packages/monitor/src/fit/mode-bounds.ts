import type { ModeBound } from '../model/parameters.js';
import type { Series } from './series.js';

/** A state that was seen in fewer rows than this has no known range. */
const FEWEST_ROWS = 100;

const MOST_SWITCHES = 64;
const BOUNDS_PER_CHANNEL = 12;

/** A bound is kept only if it cuts off this share of the channel's whole range. */
const LEAST_CUT = 0.03;

/** For each channel, over some rows. */
interface Extent {
  readonly rows: number;
  readonly sum: number;
  readonly squares: number;
  readonly lowest: number;
  readonly highest: number;
}

interface Mode {
  readonly switch: number;
  readonly state: ModeBound['state'];
  /** By fold, and then by channel. */
  readonly extents: readonly (readonly Extent[])[];
}

function extentsOf({ values, size }: Series, rows: readonly number[]): Extent[] {
  const extents = Array.from({ length: size }, () => ({
    rows: 0,
    sum: 0,
    squares: 0,
    lowest: Infinity,
    highest: -Infinity,
  }));
  for (const row of rows) {
    for (let j = 0; j < size; j++) {
      const x = values[row * size + j];
      if (Number.isNaN(x)) continue;
      const extent = extents[j];
      extent.rows++;
      extent.sum += x;
      extent.squares += x * x;
      if (x < extent.lowest) extent.lowest = x;
      if (x > extent.highest) extent.highest = x;
    }
  }
  return extents;
}

function merge(a: Extent, b: Extent): Extent {
  const [lowest, highest] = [Math.min(a.lowest, b.lowest), Math.max(a.highest, b.highest)];
  return { rows: a.rows + b.rows, sum: a.sum + b.sum, squares: a.squares + b.squares, lowest, highest };
}

function boundsOf(series: Series, modes: readonly Mode[], skipped: number): ModeBound[] {
  const found: { bound: ModeBound; cut: number }[] = [];
  for (const mode of modes) {
    const folds = mode.extents.filter((_, fold) => fold !== skipped);
    for (const channel of series.sensors) {
      const { rows, sum, squares, lowest, highest } = folds.map(extents => extents[channel]).reduce(merge);
      if (rows < FEWEST_ROWS) continue;
      const { centre, scale, ...whole } = series.profiles[channel];
      const [mean, spread] = [sum / rows, Math.sqrt(Math.max(squares / rows - (sum / rows) ** 2, 0))];
      for (const [side, bound, end] of [
        [-1, lowest, whole.lowest],
        [1, highest, whole.highest],
      ] as const) {
        const cut = (side * (end - centre - scale * bound)) / (whole.highest - whole.lowest);
        // The edge of an even spread lies 1.7 deviations out and is sharp. One further out is the luck of a tail.
        const margin = 0.3 * Math.max(spread, 0.05) + Math.max(Math.abs(bound - mean) - 1.7 * spread, 0);
        if (cut > LEAST_CUT)
          found.push({ cut, bound: { switch: mode.switch, state: mode.state, channel, side, bound, margin } });
      }
    }
  }
  found.sort((a, b) => b.cut - a.cut);
  return found.slice(0, BOUNDS_PER_CHANNEL * series.size).map(({ bound }) => bound);
}

/** Ranges that hold while a switch is in one state, such as a tank's level while its pump runs: from all folds, and without each. */
export function learnModeBounds(
  series: Series,
  folds: readonly (readonly number[])[],
): { whole: ModeBound[]; without: ModeBound[][] } {
  const modes = series.switches.slice(0, MOST_SWITCHES).flatMap(channel =>
    (['low', 'high'] as const).map(state => {
      const inState = (row: number): boolean =>
        series.values[row * series.size + channel] * (state === 'high' ? 1 : -1) > 0;
      return { switch: channel, state, extents: folds.map(rows => extentsOf(series, rows.filter(inState))) };
    }),
  );
  return {
    whole: boundsOf(series, modes, -1),
    without: folds.map((_, fold) => boundsOf(series, modes, fold)),
  };
}
