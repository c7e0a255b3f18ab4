import { amount } from '../../terminal/figures.js';
import { momentText } from '../clock.js';
import type { IncidentRow } from '../incident-rows.js';
import type { IncidentLog } from '../reduce/incident-log.js';
import type { RunLabels } from '../reduce/pack-run.js';

const MOST_NAMED = 3;
/** Among more incidents than this, the first is likely to be a chance alarm. */
const FEW = 3;

/** How many incidents, when, and where to look. */
export function answer(log: IncidentLog, rows: number, { clock, suspectNames }: RunLabels): string {
  const { count, first, worst } = log;
  if (!first || !worst) return `No incidents in ${amount(rows, clock.counter)}.`;
  const from = ({ start, startTime }: IncidentRow): string => momentText(clock, start, startTime);
  const only = `${first.start === first.end ? 'at' : 'from'} ${from(first)}`;
  const when = count === 1 ? only : count <= FEW ? `the first at ${from(first)}` : `the worst at ${from(worst)}`;
  const names = (count > FEW ? worst.suspects : log.suspects())
    .slice(0, MOST_NAMED)
    .map(suspect => suspectNames[suspect] ?? `${suspect}`);
  const where = names.length > 0 ? ` Look at ${new Intl.ListFormat('en-GB').format(names)}.` : '';
  return `${amount(count, 'incident')}, ${when}.${where}`;
}
