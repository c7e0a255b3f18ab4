import type { MonitorParameters } from './parameters.js';

/**
 * What `fitMonitor` made of a column. The first four are watched; the rest are left out.
 *
 * - `sensor`: varies, and returns to its usual range.
 * - `drifting`: wanders without returning, so its changes are judged rather than its level.
 * - `switch`: takes two values, such as a pump's state.
 * - `constant`: never changed; any change is evidence.
 * - `counter`: only ever counts on, like a row number or a clock.
 * - `label`: says whether a row is anomalous.
 * - `empty`: holds too few numbers to learn from.
 * - `ignored`: named in the `ignore` option.
 */
export type ColumnRole = 'sensor' | 'drifting' | 'switch' | 'constant' | 'counter' | 'label' | 'empty' | 'ignored';

/** What was learnt about one column of the healthy data. */
export interface ColumnReport {
  readonly name: string;
  readonly role: ColumnRole;
  /** Why it has that role, in a few words. */
  readonly reason: string;
  /** The share of its variance that is predicted, out of sample; null where that has no meaning. */
  readonly explained: number | null;
  /** The standard deviation of its prediction error, in its own units; null if it is left out. */
  readonly noise: number | null;
  /** The smallest sudden, lasting bias that is expected to be caught, in its own units; null if it is left out. */
  readonly smallestBias: number | null;
}

/** How the alarm limit is set: from held-out scores, or from their moments with no assumption on their distribution. */
export type MonitorThreshold = 'empirical' | 'moments';

/** A learnt monitor: plain JSON, made by `fitMonitor` and run by `monitor`. */
export interface MonitorModel {
  readonly format: 'residua-monitor';
  readonly version: 1;
  /** The watched columns, in the order that a frame's `y` must have. */
  readonly channels: readonly string[];
  /** Every column of the healthy data in its original order, watched or not. */
  readonly columns: readonly ColumnReport[];
  /** The share of healthy rows that may alarm, as asked for. */
  readonly falseAlarmRate: number;
  /** The share of healthy rows that alarmed while held out from both the predictor and the limits. */
  readonly measuredFalseAlarmRate: number;
  readonly threshold: MonitorThreshold;
  /** How many rows it was fitted on. */
  readonly rows: number;
  /** The usual time between rows in ms; null without times. */
  readonly interval: number | null;
  /** Reasons to distrust the fit, each a sentence. */
  readonly warnings: readonly string[];
  /** The numbers that `monitor` runs on. Their layout belongs to the format version, not to the API. */
  readonly parameters: unknown;
}

/** A model that has been checked, so that the layout of its numbers is known. */
export interface CheckedModel extends MonitorModel {
  readonly parameters: MonitorParameters;
}
