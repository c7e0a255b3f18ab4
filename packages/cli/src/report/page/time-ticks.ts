import { type Clock, rowNumber, sourceAt } from '../clock.js';
import type { Trace } from '../trace.js';
import { type Span, timeAt } from './buckets.js';

export interface Tick {
  readonly position: number;
  readonly label: string;
}

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTH = 30 * DAY;
const STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap(count => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map(hours => hours * HOUR),
  ...[1, 2, 4, 7, 14].map(days => days * DAY),
  ...[1, 2, 3, 6, 12, 24, 60, 120].map(months => months * MONTH),
].sort((a, b) => a - b);

function roundStep(least: number): number {
  const ten = 10 ** Math.floor(Math.log10(least));
  return ten * ([1, 2, 5].find(factor => factor * ten >= least) ?? 10);
}

function multiples(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

function roundTimes({ kind, unit }: Clock, from: number, to: number, most: number): { step: number; times: number[] } {
  const least = (to - from) / most;
  const plain = unit ? unit.ms * roundStep(least / unit.ms) : roundStep(least);
  const step = (!unit && least > SECOND / 2 && STEPS.find(size => size >= least)) || plain;
  if (kind !== 'date' || step < MONTH) return { step, times: multiples(from, to, step) };
  const month = (time: number): number => 12 * (new Date(time).getUTCFullYear() - 1970) + new Date(time).getUTCMonth();
  const months = multiples(month(from - 1) + 1, month(to), Math.round(step / MONTH));
  return { step, times: months.map(count => Date.UTC(1970, count)) };
}

function timeLabel({ kind, unit }: Clock, time: number, step: number): string {
  if (unit) return `${Number((time / unit.ms).toPrecision(12))}`;
  const date = new Date(time);
  const day = (parts: Intl.DateTimeFormatOptions): string =>
    date.toLocaleDateString('en-GB', { ...parts, timeZone: 'UTC' });
  const clock = date
    .toISOString()
    .split('T')[1]
    .slice(0, step < SECOND ? 12 : step < MINUTE ? 8 : 5);
  if (kind === 'clock' || (step < DAY && time % DAY !== 0)) return clock;
  return day(step >= MONTH ? { month: 'short', year: 'numeric' } : { day: 'numeric', month: 'short' });
}

function rowTicks(clock: Clock, [from, to]: Span, most: number): Tick[] {
  const shift = rowNumber(clock, Math.ceil(from)) - Math.ceil(from);
  return multiples(from + shift, to + shift, Math.max(1, roundStep((to - from) / most))).map(row => ({
    position: row - shift,
    label: rowNumber(clock, row - shift).toLocaleString('en'),
  }));
}

/** The first row from `low` on whose time is not before `time`. */
function positionOf(times: Trace, time: number, low: number, high: number): number {
  let [before, after] = [low, high];
  while (before < after) {
    const middle = Math.floor((before + after) / 2);
    if (timeAt(times, middle) >= time) after = middle;
    else before = middle + 1;
  }
  return after;
}

/**
 * Rows lie evenly along the axis, so that a gap takes no room and time may step back. Ticks stand at round times
 * where the times allow it, and otherwise at round rows.
 */
export function timeTicks(clock: Clock, times: Trace, span: Span, most: number): { title: string; ticks: Tick[] } {
  const [low, high] = [Math.ceil(span[0]), Math.floor(span[1])];
  const [from, to] = [timeAt(times, low), timeAt(times, high)];
  const oneSource = sourceAt(clock, low) === sourceAt(clock, high);
  const byRow = { title: oneSource ? clock.counter : 'row of each file', ticks: rowTicks(clock, span, most) };
  if (clock.kind === 'none' || !oneSource || !(to > from)) return byRow;

  const { step, times: round } = roundTimes(clock, from, to, most);
  const ticks: Tick[] = [];
  for (const time of round) {
    const position = positionOf(times, time, low, high);
    const crowded = position - (ticks.at(-1)?.position ?? Number.NEGATIVE_INFINITY) < (0.7 * (high - low)) / most;
    if (!crowded && Math.abs(timeAt(times, position) - time) < step / 2) {
      ticks.push({ position, label: timeLabel(clock, time, step) });
    }
  }
  return ticks.length > 0 ? { title: clock.label, ticks } : byRow;
}
