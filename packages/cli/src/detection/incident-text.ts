import type { Incident, Moment } from '@residua/detectors';
import { formatTime, someOf } from '@residua/io';
import { amount, figure } from '../terminal/figures.js';
import { safeText } from '../terminal/safe-text.js';
import { textTable } from '../terminal/text-table.js';
import type { Detected, Reading } from './detection.js';

const MOST_SUSPECTS = 5;

type Frame = Detected & Partial<Reading>;

/** Two numbers with the digits that it takes to show how they differ. */
function contrast(reading: number, expected: number): [string, string] {
  const gap = Math.abs(reading - expected);
  const needed = 2 + Math.ceil(Math.log10(Math.max(Math.abs(reading), Math.abs(expected)) / gap));
  const digits = Number.isFinite(needed) ? Math.min(12, Math.max(4, needed)) : 4;
  return [figure(reading, digits), figure(expected, digits)];
}

/** What a suspect read at the incident's peak, what was expected of it, and which way it erred. */
function evidence(suspect: number, { explanation, y, expected }: Frame): string[] {
  const told = explanation?.find(({ channel }) => channel === suspect);
  const [reading, usual] = told ? [told.reading, told.expected] : [y?.[suspect], expected?.[suspect]];
  if (!Number.isFinite(reading) || !Number.isFinite(usual)) return told ? [told.direction] : [];
  const [read, wanted] = contrast(reading as number, usual as number);
  // One that was named at other rows may look healthy at the peak, so that no direction is claimed for it.
  return [told?.direction ?? '', `read ${read}, expected ${wanted}`];
}

/** An incident as a heading and a line for each suspect. `k` is taken to be the row less one. */
export function incidentText(
  { id, status, start, end, peak, alarms, suspects }: Incident<Frame>,
  columns: readonly string[],
  format: (time: number) => string = formatTime,
): string {
  const time = ({ t }: Moment): string => (t === null ? '?' : format(t));
  const single = start.k === end.k;
  const rows = single ? `row ${start.k + 1}` : `rows ${start.k + 1} to ${end.k + 1}`;
  const when =
    start.t === null && end.t === null ? rows : `${time(start)}${single ? '' : ` to ${time(end)}`} (${rows})`;
  const strength = single
    ? `score ${figure(peak.score)}`
    : `${amount(alarms, 'alarm')}, peak score ${figure(peak.score)} at row ${peak.k + 1}`;
  const state = { open: ' opens', closed: '', ongoing: ', not yet over' }[status];

  const named = suspects
    .slice(0, MOST_SUSPECTS)
    .map(suspect => ['', columns[suspect], ...evidence(suspect, peak.frame)]);
  const others = suspects.slice(MOST_SUSPECTS).map(suspect => columns[suspect]);
  const rest = others.length > 0 ? `  also ${safeText(someOf(others))}\n` : '';
  return `Incident ${id}${state}: ${when}, ${strength}\n${textTable(named, 'llll')}${rest}`;
}
