import type { ConfidenceInterval, DetectorOutcome, Scenario, StudyCell, StudyResult } from '@residua/scenarios';
import { csvCell } from '../../terminal/csv-cell.js';
import { amount, figure } from '../../terminal/figures.js';
import { safeLines, safeText } from '../../terminal/safe-text.js';
import { textTable } from '../../terminal/text-table.js';
import type { SimulateFlags } from './declare.js';

const MEASURES = ['detectionRate', 'delay', 'falseAlarmRate', 'runLength', 'localisation'] as const;

export function interval({ value, low, high }: ConfidenceInterval, scale = 1): string {
  const shown = (number: number): string => figure(number * scale);
  if (value === null) return low === null ? '-' : `> ${shown(low)}`;
  return low === null || high === null ? shown(value) : `${shown(value)} (${shown(low)}–${shown(high)})`;
}

function cellLabel({ variant, parameters }: StudyCell): string {
  const values = Object.entries(parameters).map(([path, value]) => `${path} = ${JSON.stringify(value)}`);
  return [...(variant === null ? [] : [variant]), ...values].join(', ');
}

function outcomeRow({
  detector,
  detectionRate,
  missed,
  delay,
  falseAlarmRate,
  runLength,
  localisation,
}: DetectorOutcome): string[] {
  const delays = `${missed > 0 ? '≥ ' : ''}${interval(delay)}`;
  return [
    `  ${detector}`,
    interval(detectionRate, 100),
    `${missed}`,
    delays,
    interval(falseAlarmRate, 100),
    interval(runLength),
    interval(localisation, 100),
  ];
}

function studyText({ title }: Scenario, { runs, seed, falseAlarmRate, cells }: StudyResult): string {
  const heading = ['', 'detected %', 'missed', 'delay', 'false alarms %', 'run length', 'right suspect %'];
  const lines = textTable([heading, ...cells.flatMap(cell => cell.detectors.map(outcomeRow))], 'lllllll').split('\n');
  const top = lines.shift();
  const body = cells.map(cell => {
    const cost = cell.cost.value === null ? '' : `cost ${interval(cell.cost)}`;
    const wrecked = cell.diverged > 0 ? `${amount(cell.diverged, 'run')} diverged under attack` : '';
    const label = safeText([cellLabel(cell), cost, wrecked].filter(Boolean).join('; '));
    return [label, ...lines.splice(0, cell.detectors.length)].filter(Boolean).join('\n');
  });
  const equal = falseAlarmRate === null ? '' : ` Every limit is set for a false-alarm rate of ${falseAlarmRate}.`;
  const method = `${amount(runs, 'run')} each, from seed ${seed}, with 95% intervals. Delays are in steps; a missed run counts as the whole attack.${equal}`;
  return `${title === undefined ? '' : `${safeText(title)}\n`}${method}\n\n${top}\n${body.join('\n')}\n`;
}

function studyCsv({ cells }: StudyResult): string {
  const paths = [...new Set(cells.flatMap(cell => Object.keys(cell.parameters)))];
  const bounds = [...MEASURES, 'cost'].flatMap(name => [name, `${name}Low`, `${name}High`]);
  const cellOf = (value: unknown): string =>
    typeof value === 'number' || value === null || value === undefined
      ? `${value ?? ''}`
      : csvCell([typeof value === 'string' ? value : JSON.stringify(value)]);
  const rows = cells.flatMap(({ variant, parameters, cost, detectors }) =>
    detectors.map(outcome => {
      const estimates = [...MEASURES.map(name => outcome[name]), cost].flatMap(({ value, low, high }) => [
        value,
        low,
        high,
      ]);
      return [variant, ...paths.map(path => parameters[path]), outcome.detector, outcome.missed, ...estimates];
    }),
  );
  return [['variant', ...paths, 'detector', 'missed', ...bounds], ...rows]
    .map(row => `${row.map(cellOf).join(',')}\n`)
    .join('');
}

export function studyOutput(scenario: Scenario, result: StudyResult, format: SimulateFlags['format']): string {
  if (format === 'text') return studyText(scenario, result);
  if (format === 'csv') return studyCsv(result);
  return (format === 'json' ? [result] : result.cells).map(value => `${safeLines(JSON.stringify(value))}\n`).join('');
}
