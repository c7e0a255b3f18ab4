import type { Table } from '@residua/io';
import { evidence } from '../../detection/incident-text.js';
import type { JudgedRow } from '../../detection/judge-table.js';
import type { Clock } from '../clock.js';
import type { PanelPlan } from '../reduce/layout.js';
import { Recorder } from '../reduce/recorder.js';
import { scorePlan } from './score-plan.js';

export type Timing = Pick<Clock, 'kind' | 'label' | 'unit'>;

export const UNTIMED: Timing = { kind: 'none', label: 'row' };

export function timingOf({ timeline, timeColumn }: Table): Timing {
  if (!timeline) return UNTIMED;
  const [label, ms] = [timeColumn ?? 'time', timeline.scale?.elapsedUnit];
  if (ms) return { kind: 'elapsed', label, unit: { ms, before: `${label} `, after: '' } };
  return { kind: timeline.format(0).includes('T') ? 'date' : 'clock', label: timeline.zoned ? 'time (UTC)' : 'time' };
}

function channelPanel(title: string, i: number): PanelPlan<JudgedRow> {
  const lines: PanelPlan<JudgedRow>['lines'] = [
    { label: 'reading', colour: 'reading', read: row => row.y[i] },
    { label: 'expected', colour: 'expected', read: row => row.expected?.[i] },
  ];
  return { kind: 'channel', title, unit: 'reading', suspect: i, lines };
}

function explain(suspect: number, peak: JudgedRow): string {
  const [direction, figures] = evidence(suspect, peak);
  return direction ? [direction, figures].filter(Boolean).join(': ') : '';
}

/** Records the score and every column of rows like `first`. */
export function tableRecorder(columns: readonly string[], first: JudgedRow, gap?: number): Recorder<JudgedRow> {
  const { lanes, panels } = scorePlan(first);
  return new Recorder<JudgedRow>({ lanes, panels: [...panels, ...columns.map(channelPanel)] }, { gap, explain });
}
