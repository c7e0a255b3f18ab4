import type { Scores } from '@residua/detectors';
import { amount, duration, figure, percent } from '../../terminal/figures.js';
import { textTable } from '../../terminal/text-table.js';

/** The scores beside those of a detector that always alarms, which shows how much of a score comes free. */
export function scoresText(scores: Scores, always: Scores, interval: number | null): string {
  const fixed = (value: number | null): string => value?.toFixed(3) ?? '-';
  const delay = (rows: number | null): string =>
    rows === null
      ? '-'
      : `${figure(rows)} ${rows === 1 ? 'row' : 'rows'}${interval && rows > 0 ? ` (${duration(rows * interval)})` : ''}`;
  const lines: [string, (of: Scores) => string][] = [
    ['F1', of => fixed(of.f1)],
    ['precision', of => percent(of.precision)],
    ['recall', of => percent(of.recall)],
    ['false alarms', of => percent(of.falseAlarmRate)],
    ['missed alarms', of => percent(of.missedAlarmRate)],
    ['events found', of => `${of.eventsFound} of ${of.events}`],
    ['mean delay', of => delay(of.meanDelay)],
    ['BATADAL score', of => fixed(of.batadal)],
  ];
  const attacked = scores.truePositives + scores.falseNegatives;
  const table = [
    ['', 'this model', 'always alarming'],
    ...lines.map(([name, show]) => [name, show(scores), show(always)]),
  ];
  return `Scored ${amount(scores.frames, 'row')}, with ${amount(attacked, 'row')} in ${amount(scores.events, 'event')}.\n\n${textTable(table, 'lrr')}`;
}
