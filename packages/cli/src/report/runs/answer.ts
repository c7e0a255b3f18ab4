import { amount } from '../../terminal/figures.js';
import { momentText } from '../clock.js';
import type { IncidentRow } from '../incident-rows.js';
import type { IncidentLog } from '../reduce/incident-log.js';
import type { RunLabels } from '../reduce/pack-run.js';

const MOST_NAMED = 3;

/** How many incidents, when, and where to look. */
export function answer(log: IncidentLog, rows: number, { clock, suspectNames }: RunLabels): string {
  const { count, first, longest } = log;
  if (!first || !longest) return `No incidents in ${amount(rows, clock.counter)}.`;
  const from = ({ start, startTime }: IncidentRow): string => momentText(clock, start, startTime);
  const when =
    count === 1
      ? `${first.start === first.end ? 'at' : 'from'} ${from(first)}`
      : count <= 3 || longest.start === longest.end
        ? `the first at ${from(first)}`
        : `the longest from ${from(longest)}`;
  const names = log
    .suspects()
    .slice(0, MOST_NAMED)
    .map(suspect => suspectNames[suspect] ?? `${suspect}`);
  const where = names.length > 0 ? ` Look at ${new Intl.ListFormat('en-GB').format(names)}.` : '';
  return `${amount(count, 'incident')}, ${when}.${where}`;
}
