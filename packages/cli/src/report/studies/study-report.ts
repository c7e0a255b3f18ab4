import type { DetectorOutcome, Scenario, StudyCell, StudyResult } from '@residua/scenarios';
import { interval } from '../../commands/simulate/study-output.js';
import { amount, figure, percent } from '../../terminal/figures.js';
import type { Card, Report, Section } from '../data.js';
import { confusionSection } from './confusion-section.js';
import { cellName, detectorsOf } from './families.js';
import { comparisonSection, costSection, sweepSections } from './study-charts.js';

/** One detector over all cells, each with the same weight. */
interface Overall {
  readonly detector: string;
  readonly detected: number;
  readonly attacked: number;
  readonly delay: number | null;
  readonly falseAlarmRate: number | null;
}

function overall(cells: readonly StudyCell[], detector: string): Overall {
  const outcomes = cells.flatMap(cell => cell.detectors.filter(outcome => outcome.detector === detector));
  const sum = (of: (outcome: DetectorOutcome) => number | null): number =>
    outcomes.reduce((total, outcome) => total + (of(outcome) ?? 0), 0);
  const mean = (measure: 'delay' | 'falseAlarmRate'): number | null => {
    const known = sum(outcome => Number(outcome[measure].value !== null));
    return known > 0 ? sum(outcome => outcome[measure].value) / known : null;
  };
  const [detected, missed] = [sum(outcome => outcome.detected), sum(outcome => outcome.missed)];
  return {
    detector,
    detected,
    attacked: detected + missed,
    delay: mean('delay'),
    falseAlarmRate: mean('falseAlarmRate'),
  };
}

function delayText({ delay, detected, attacked }: Overall, counter: string): string {
  const steps = amount(Number(figure(delay)), counter);
  return delay === 0 ? 'at once' : `after ${detected < attacked ? 'at least ' : ''}${steps} on average`;
}

function answer(all: readonly Overall[], counter: string): string {
  if (all.length === 0) return 'This scenario has no detector.';
  const rate = ({ detected, attacked }: Overall): number => detected / (attacked || 1);
  const [best] = all.toSorted(
    (a, b) => rate(b) - rate(a) || (a.delay ?? 0) - (b.delay ?? 0) || (a.falseAlarmRate ?? 0) - (b.falseAlarmRate ?? 0),
  );
  const wrong = best.falseAlarmRate ? `${percent(best.falseAlarmRate)} false alarms` : 'no false alarms';
  if (best.attacked === 0) return `No run was attacked. ${best.detector} gave ${wrong}.`;
  if (best.detected === 0) return `No detector caught any of ${amount(best.attacked, 'attack')}.`;
  const caught = `${best.detected.toLocaleString('en')} of ${amount(best.attacked, 'attack')}`;
  return `${all.length > 1 ? `${best.detector} leads: it` : best.detector} caught ${caught}, ${delayText(best, counter)}, with ${wrong}.`;
}

function card(one: Overall, counter: string): Card {
  const wrong = `${percent(one.falseAlarmRate)} false alarms`;
  if (one.attacked === 0) return { label: one.detector, value: wrong, note: 'there was no attack' };
  const note = one.detected > 0 ? `${delayText(one, counter)}\n${wrong}` : wrong;
  return { label: one.detector, value: `Caught ${percent(one.detected / one.attacked)}`, note };
}

function tableSection(cells: readonly StudyCell[], counter: string): Section {
  const measures = [
    'caught %',
    `delay (${counter}s)`,
    'false alarms %',
    'healthy run length',
    'right suspect %',
    'cost',
  ];
  const rows = cells.flatMap(cell =>
    cell.detectors.map(({ detector, detectionRate, missed, delay, falseAlarmRate, runLength, localisation }, i) => [
      i > 0 ? '' : `${cellName(cell)}${cell.diverged > 0 ? ` (${amount(cell.diverged, 'run')} diverged)` : ''}`,
      detector,
      interval(detectionRate, 100),
      `${missed > 0 ? '≥ ' : ''}${interval(delay)}`,
      interval(falseAlarmRate, 100),
      interval(runLength),
      interval(localisation, 100),
      i > 0 ? '' : interval(cell.cost),
    ]),
  );
  const heading = ['setting', 'detector', ...measures];
  const used = heading.map((_, i) => rows.some(row => !['', '-'].includes(row[i])));
  const kept = (row: readonly string[]): string[] => row.filter((_, i) => used[i]);
  const figures = [{ title: '', heading: kept(heading), rows: rows.map(kept) }];
  return {
    title: 'Every figure',
    note: '95% confidence intervals are in brackets. Where there is a row “together”, it is the detectors’ joint alarm.',
    figures,
  };
}

export function studyReport(scenario: Scenario, { runs, seed, falseAlarmRate, cells }: StudyResult): Report {
  const counter = scenario.plant.type === 'productionLine' ? 'part' : 'step';
  const all = detectorsOf(cells).map(detector => overall(cells, detector));
  const settings =
    cells.length > 1 ? ` for each of ${amount(cells.length, 'setting')}, pooled here and drawn apart below` : '';
  const measured = cells.length > 1 ? sweepSections(cells, counter) : comparisonSection(cells[0], counter);
  const own = all.length > 1 ? ' Each detector has its own limit, and a lower one buys speed with false alarms.' : '';
  const equal = falseAlarmRate === null ? own : ` Every limit is set for ${percent(falseAlarmRate)} false alarms.`;
  return {
    subject: `A study${scenario.title === undefined ? '' : `: ${scenario.title}`}`,
    answer: answer(all, counter),
    context: `${amount(runs, 'run')} from seed ${seed}${settings}. Bars are 95% confidence intervals.${equal}`,
    cards: all.map(one => card(one, counter)),
    sections: [
      ...costSection(cells, counter),
      ...measured.toSpliced(1, 0, ...confusionSection(scenario, cells)),
      tableSection(cells, counter),
    ],
  };
}
