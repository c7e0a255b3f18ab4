import type { Scores } from '@residua/detectors';
import { amount, duration, figure, percent } from '../../terminal/figures.js';
import type { Card, Section } from '../data.js';

export function labelCards(scores: Scores, interval: number | null): Card[] {
  const { events, eventsFound, meanDelay, falseAlarmRate, falsePositives, f1, recall, precision } = scores;
  const rows = amount(Number(figure(meanDelay ?? 0)), 'row');
  const delay = meanDelay === null ? '-' : interval && meanDelay > 0 ? duration(meanDelay * interval) : rows;
  return [
    {
      label: 'Labelled events found',
      value: `${eventsFound} of ${events}`,
      note: `${percent(recall)} of their rows alarmed`,
      ...(events > 0 && { tone: eventsFound === events ? 'good' : 'bad' }),
    },
    { label: 'Mean delay', value: delay, note: 'from an event’s start to its first alarm' },
    {
      label: 'False alarms',
      value: percent(falseAlarmRate),
      note: `${amount(falsePositives, 'healthy row')} alarmed`,
    },
    { label: 'F1', value: f1?.toFixed(2) ?? '-', note: `${percent(precision)} of alarms lay in an event` },
  ];
}

export function labelSection({ truePositives, falseNegatives, falsePositives, trueNegatives }: Scores): Section {
  const counts = [
    [truePositives, falseNegatives],
    [falsePositives, trueNegatives],
  ];
  const shades = counts.map(([alarmed, quiet]) => [alarmed, quiet].map(rows => rows / (alarmed + quiet || 1)));
  const rows = ['Attack or fault', 'Healthy'].map((label, i) => [
    label,
    ...counts[i].map((count, j) => `${count.toLocaleString('en')} (${percent(shades[i][j])})`),
  ]);
  return {
    title: 'Alarms against labels',
    note: 'Counted row by row: finding an event earns nothing for the rows of it that were missed.',
    figures: [{ title: 'Confusion matrix', heading: ['Labelled as', 'Alarm', 'No alarm'], rows, shades }],
  };
}
