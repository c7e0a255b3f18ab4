import type { ColumnRole } from '../model/monitor-model.js';
import type { ChannelProfile } from '../model/parameters.js';
import { widestSwing } from '../watch/jumps.js';
import { repeatsItself } from '../watch/replays.js';
import { FEWEST_READINGS } from './assign-role.js';
import { resolutionOf } from './decimal-step.js';
import type { ColumnSummary } from './summary.js';

/** The root mean square of the change over `span` rows, within runs. */
function changeOver(span: number, column: Float64Array, starts: Uint8Array): number {
  let [squares, pairs, start] = [0, 0, 0];
  for (let i = 0; i < column.length; i++) {
    if (starts[i]) start = i;
    const change = i - span >= start ? column[i] - column[i - span] : Number.NaN;
    if (Number.isNaN(change)) continue;
    squares += change * change;
    pairs++;
  }
  return Math.sqrt(squares / Math.max(pairs, 1));
}

/** The longest runs of repeats, at the ends of the column's range and inside it. */
function holds(column: Float64Array, { lowest, highest }: ColumnSummary): { atEnds: number; inside: number } {
  let [atEnds, inside, hold, last] = [0, 0, 0, Number.NaN];
  for (const reading of column) {
    if (Number.isNaN(reading)) continue;
    hold = reading === last ? hold + 1 : 0;
    last = reading;
    if (reading === lowest || reading === highest) atEnds = Math.max(atEnds, hold);
    else inside = Math.max(inside, hold);
  }
  return { atEnds, inside };
}

/** Whether the column's steps are so varied that eight of them never come again by chance. */
function hasRichNoise(column: Float64Array): boolean {
  const steps: string[] = [];
  for (let i = 1; i < column.length && steps.length < 200; i++) {
    const step = column[i] - column[i - 1];
    if (step !== 0 && !Number.isNaN(step)) steps.push(step.toPrecision(4));
  }
  return steps.length >= FEWEST_READINGS && new Set(steps).size > steps.length / 2;
}

function driftOf(column: Float64Array, starts: Uint8Array, scale: number): ChannelProfile['drift'] {
  const span = Math.ceil(column.length / 10);
  // Where no run is that long, or none moves, the column's whole spread stands in.
  return {
    rate: (changeOver(span, column, starts) / scale || 1) / span,
    swing: widestSwing(column, starts) / scale || 1,
  };
}

export function profileOf(
  column: Float64Array,
  starts: Uint8Array,
  summary: ColumnSummary,
  role: ColumnRole,
): ChannelProfile {
  const { mean, spread, lowest, highest, rises, falls } = summary;
  const scale = spread || Math.abs(mean) || 1;
  const { atEnds, inside } = holds(column, summary);
  const lively = role !== 'switch' && rises + falls >= FEWEST_READINGS;
  return {
    centre: mean,
    scale,
    lowest,
    highest,
    resolution: resolutionOf(column),
    step: changeOver(1, column, starts) / scale,
    drift: role === 'drifting' ? driftOf(column, starts, scale) : null,
    frozenAfter: lively ? 3 * inside + 5 : null,
    rests: atEnds > 0,
    unrepeatable: lively && hasRichNoise(column) && !repeatsItself(column),
  };
}
