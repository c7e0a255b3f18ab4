import type { FrameOperator, Judged, Readings } from '@residua/core';
import type { Monitored } from '@residua/monitor';

/** One row or message on its way into a detection. */
export interface Reading {
  /** The values of the detection's `columns`, in that order. */
  readonly y: Readings;
  /** The time in milliseconds, where there is one. */
  readonly t?: number | null;
}

/** What the commands print of a frame. `suspects` are places in the detection's `columns`. */
export type Detected = Judged & Partial<Pick<Monitored, 'explanation' | 'notices' | 'expected'>>;

/** What a model file becomes, whatever its kind: all that a command needs in order to judge readings. */
export interface Detection {
  /** The columns that it reads. */
  readonly columns: readonly string[];
  /** The columns that a table with no header is taken to have, in order, beside any time column. */
  readonly layout: readonly string[];
  /** The usual milliseconds between readings, if known. */
  readonly interval: number | null;
  /** The share of healthy readings that may alarm, if it was set. */
  readonly falseAlarmRate: number | null;
  readonly graph: FrameOperator<Reading, Detected>;
}
