import { basename } from 'node:path';
import { ResiduaError } from '@residua/core';
import type { Scores } from '@residua/detectors';
import type { Table } from '@residua/io';
import type { Detection } from '../../detection/detection.js';

import type { JudgedRow, VerdictSink } from '../../detection/judge-table.js';
import { amount, percent } from '../../terminal/figures.js';
import { type Clock, momentText, type Source } from '../clock.js';
import type { Card } from '../data.js';

import { packRun } from '../reduce/pack-run.js';
import type { Recorder } from '../reduce/recorder.js';
import type { WriteReport } from '../write-report.js';
import { answer } from './answer.js';
import { labelCards, labelSection } from './label-scores.js';
import { type Timing, tableRecorder, timingOf, UNTIMED } from './table-plan.js';

const LABELLED = { attack: 'Labelled attack or fault', tags: { attacked: 'labelled', healthy: 'no label' } };

/** The report of `detect` or `evaluate`. Several tables stand one after another. */
export class TableReport {
  private recorder: Recorder<JudgedRow> | undefined;
  private timing: Timing | undefined;
  private readonly sources: Source[] = [];
  /** The first notice of each kind, and how many followed it. */
  private readonly notices = new Map<string, { text: string; more: number }>();
  private readonly counts = { judged: 0, alarms: 0 };
  private readonly times: { first: number | null; last: number | null } = { first: null, last: null };

  constructor(
    private readonly model: string,
    private readonly detection: Detection,
    private readonly gap: number | undefined,
    private readonly write: WriteReport,
  ) {}

  /** `truth` says whether a row lay in an attack. */
  sink(table: Table, truth?: (row: JudgedRow) => boolean | null): VerdictSink {
    const timing = timingOf(table);
    this.timing = (this.timing ?? timing).kind === timing.kind ? timing : UNTIMED;
    let recorder: Recorder<JudgedRow> | undefined;
    return {
      next: row => {
        recorder ??= this.begin(basename(table.name), row);
        recorder.add(row, truth?.(row) ?? null);
        this.times.last = row.t;
        for (const { kind, message } of row.notices ?? []) {
          const seen = this.notices.get(kind);
          if (seen) seen.more++;
          else this.notices.set(kind, { text: `${basename(table.name)}, row ${row.row}: ${message}`, more: 0 });
        }
      },
      finish: ({ judged, alarms }) => {
        recorder?.endSource();
        this.counts.judged += judged;
        this.counts.alarms += alarms;
      },
    };
  }

  /** Writes the report. With `scores`, the rows were labelled. */
  finish(scores?: Scores): void {
    const { recorder, sources, detection } = this;
    if (!recorder) throw new ResiduaError('TOO_FEW_ROWS', 'There is no row to report on.');
    const { rows } = recorder.whole;
    const clock: Clock = { ...(this.timing ?? UNTIMED), counter: 'row', sources };
    const labels = { clock, suspectNames: detection.columns, ...(scores ? LABELLED : { attack: null }) };
    const files = sources.length === 1 ? sources[0].name : amount(sources.length, 'file');
    const span = `, from ${momentText(clock, 0, this.times.first)} to ${momentText(clock, rows - 1, this.times.last)}`;
    this.write({
      subject: `${files}, judged by ${basename(this.model)}`,
      answer: this.counts.judged === 0 ? 'No row could be judged.' : answer(recorder.log, rows, labels),
      context: `${amount(rows, 'row')} of ${amount(detection.columns.length, 'channel')}${sources.length === 1 ? span : ''}.`,
      cards: [
        ...(scores ? labelCards(scores, detection.interval) : [this.alarmCard(rows)]),
        ...this.unjudgedCard(rows),
      ],
      run: packRun(recorder, labels),
      sections: scores ? [labelSection(scores)] : [],
      warnings: Array.from(this.notices.values(), ({ text, more }) =>
        more > 0 ? `${text} And ${amount(more, 'more warning')} like it.` : text,
      ),
    });
  }

  private begin(name: string, row: JudgedRow): Recorder<JudgedRow> {
    if (!this.recorder) {
      this.recorder = tableRecorder(this.detection.columns, row, this.gap);
      this.times.first = row.t;
    }
    this.sources.push({ name, position: this.recorder.whole.rows, first: row.row });
    return this.recorder;
  }

  private alarmCard(rows: number): Card {
    const { falseAlarmRate } = this.detection;
    const usual = falseAlarmRate === null ? '' : `\na healthy plant gives up to ${percent(falseAlarmRate)}`;
    const { alarms } = this.counts;
    return { label: 'Rows that alarmed', value: percent(alarms / rows), note: `${amount(alarms, 'row')}${usual}` };
  }

  private unjudgedCard(rows: number): Card[] {
    const unjudged = rows - this.counts.judged;
    const note = 'these have no score, so their quiet means nothing';
    return unjudged > 0 ? [{ label: 'Not judged', value: amount(unjudged, 'row'), note }] : [];
  }
}
