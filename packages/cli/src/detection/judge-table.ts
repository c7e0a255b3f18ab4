import { markUnseen, runGraph, withPlace } from '@residua/core';
import type { Table, TableRow } from '@residua/io';
import { amount } from '../terminal/figures.js';
import { warn } from '../terminal/messages.js';
import { progress } from '../terminal/progress.js';
import type { Detected, Detection } from './detection.js';
import { noticeLog } from './notices.js';

export type JudgedRow = TableRow & Detected;

/** The rows so far. */
export interface RowCounts {
  rows: number;
  /** Those with a score. */
  judged: number;
  alarms: number;
}

/** Something that is made of a table's verdicts: lines of output, scores, a report. */
export interface VerdictSink {
  next(frame: JudgedRow): void;
  /** Called after each batch of rows. No more is read until it is done, which is the back-pressure. */
  flush?(): Promise<void>;
  /** Called once the whole table has been judged without an error. */
  finish?(counts: RowCounts): Promise<void> | void;
}

/** Runs a detection over a table, with progress and warnings, and hands every verdict to the sinks. */
export async function judgeTable(
  table: Table,
  detection: Detection,
  sinks: readonly VerdictSink[],
): Promise<RowCounts> {
  const counts = { rows: 0, judged: 0, alarms: 0 };
  const notices = noticeLog(table.name);
  const bar = progress(`Judging ${table.name}`);
  // RxJS would report a sink's error on a timer, so the sinks are called outside the subscription.
  const frames: JudgedRow[] = [];
  const errors: unknown[] = [];
  const observer = {
    next: (frame: JudgedRow) => frames.push(frame),
    error: (error: unknown) => errors.push(error),
    complete() {},
  };
  // Each row is new, and a detection has one way in, so the row itself can become the frame.
  const graph = runGraph<TableRow, JudgedRow>(rows => detection.graph(markUnseen(rows)), observer);

  const deliver = (frame: JudgedRow): void => {
    counts.rows++;
    if (frame.score !== null) counts.judged++;
    if (frame.alarm) counts.alarms++;
    notices.add(frame);
    for (const sink of sinks) sink.next(frame);
  };

  try {
    for await (const rows of table.batches()) {
      for (const row of rows) {
        graph.next(row);
        if (errors.length > 0) throw withPlace(`${table.name}, row ${row.row}`, errors[0]);
        while (frames.length > 0) deliver(frames.shift() as JudgedRow);
      }
      for (const sink of sinks) await sink.flush?.();
      bar.update(table.progress(), amount(counts.rows, 'row'));
    }
  } finally {
    graph.unsubscribe();
    bar.done();
  }
  notices.finish();
  if (counts.judged === 0) warn(`${table.name}: no row could be judged, so that the lack of alarms means nothing.`);
  for (const sink of sinks) await sink.finish?.(counts);
  return counts;
}
