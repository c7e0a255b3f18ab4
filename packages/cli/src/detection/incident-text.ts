import type { Incident, Instant } from '@residua/detectors';
import { formatTime, someOf } from '@residua/io';
import { amount, figure } from '../terminal/figures.js';
import { safeText } from '../terminal/safe-text.js';
import { textTable } from '../terminal/text-table.js';
import type { Detected, Reading } from './detection.js';

const MOST_SUSPECTS = 5;

type Frame = Detected & Partial<Reading>;

/** So that a marker such as −32768 is shown as it was read. */
const wholeDigits = (value: number): number => (Math.abs(value) < 1e9 ? Math.abs(value).toFixed(0).length : 1);

/** Two numbers with the digits that it takes to show how they differ. */
function contrast(reading: number, expected: number): string[] {
  const size = Math.max(Math.abs(reading), Math.abs(expected));
  const needed = 2 + Math.ceil(Math.log10(size / Math.abs(reading - expected)));
  const digits = Number.isFinite(needed) ? Math.min(12, Math.max(4, needed)) : 4;
  return [reading, expected].map(value =>
    figure(Math.abs(value) < Math.min(size, 1) * 1e-6 ? 0 : value, Math.max(digits, wholeDigits(value))),
  );
}

/** What a suspect read at the incident's peak, what was expected of it, and which way it erred. */
export function evidence(suspect: number, { explanation, y, expected }: Frame): string[] {
  const told = explanation?.find(({ channel }) => channel === suspect);
  if (explanation && !told) return ['', 'a suspect at other rows than the peak'];
  const [reading, usual] = told ? [told.reading, told.expected] : [y?.[suspect], expected?.[suspect]];
  if (typeof reading !== 'number' || typeof usual !== 'number' || Number.isNaN(reading - usual)) {
    return told ? [told.direction] : [];
  }
  const [read, wanted] = contrast(reading, usual);
  return [told?.direction ?? (reading > usual ? 'high' : 'low'), `read ${read}, expected ${wanted}`];
}

/** An incident as a heading and a line for each suspect. `k` is taken to be the row less one. */
export function incidentText(
  { id, status, start, end, peak, alarms, suspects }: Incident<Frame>,
  columns: readonly string[],
  format: (time: number) => string = formatTime,
): string {
  const time = ({ t }: Instant): string => (t === null ? '?' : format(t));
  const single = start.k === end.k;
  const rows = single ? `row ${start.k + 1}` : `rows ${start.k + 1} to ${end.k + 1}`;
  const when =
    start.t === null && end.t === null ? rows : `${time(start)}${single ? '' : ` to ${time(end)}`} (${rows})`;
  const strength = single
    ? `score ${figure(peak.score)}`
    : `${amount(alarms, 'alarm')}, peak score ${figure(peak.score)} at row ${peak.k + 1}`;
  const state = { open: ' opens', closed: '', ongoing: ', not yet over' }[status];

  // Apart from the likeliest, those that the peak does not explain are only listed.
  const explained = (suspect: number, rank: number): boolean =>
    rank === 0 || (peak.frame.explanation?.some(({ channel }) => channel === suspect) ?? true);
  const shown = suspects.filter(explained).slice(0, MOST_SUSPECTS);
  const named = shown.map(suspect => ['', columns[suspect], ...evidence(suspect, peak.frame)]);
  const others = suspects.filter(suspect => !shown.includes(suspect)).map(suspect => columns[suspect]);
  const rest = others.length > 0 ? `  also ${safeText(someOf(others))}\n` : '';
  return `Incident ${id}${state}: ${when}, ${strength}\n${textTable(named, 'llll')}${rest}`;
}
