/** Measurements as received. `NaN` or `null` is a missing entry. */
export type Readings = readonly (number | null)[];

/** What every source adds. */
export interface Timed {
  /** The step number, from 0. */
  readonly k: number;
  /** The time in milliseconds. */
  readonly t: number;
}

/** The least that an estimator needs of a frame. */
export interface Measured {
  readonly y: Readings;
  /** The input held during the interval that ended at this sample, as the controller believes it. */
  readonly u?: readonly number[];
}

/** What really happened. It is for scoring and for simulated plants; no estimator or detector reads it. */
export interface Truth {
  /** Whether an attack is on at this step. */
  readonly attacked: boolean;
  /** The honest readings. */
  readonly y: Readings;
  /** The true state, where a simulated plant made the frame. */
  readonly state?: number[];
  /** The input that reached the plant in the interval that ended at this sample, before the plant's own limits. */
  readonly u?: readonly number[];
  /** The entries of `y`, or the stages of a line, that are being altered. */
  readonly targets?: readonly number[];
  /** What is added to this step's command on its way to the plant. */
  readonly commandError?: readonly number[];
}

/** A frame from a simulated plant. */
export interface Simulated extends Timed {
  readonly y: number[];
  readonly u: readonly number[];
  readonly truth: Truth & { readonly state: number[]; readonly y: number[]; readonly u: readonly number[] };
}

/** What a residual test needs. */
export interface Residual {
  /** The readings less what was expected of them; `NaN` where a reading is missing. */
  readonly residual: number[];
  /** The covariance of a healthy residual, over all entries, missing or not. */
  readonly residualCovariance: number[][];
}

/** What an estimator adds. */
export interface Estimated extends Residual {
  /** The state before using `y`. */
  readonly prediction: number[];
  /** The state after using `y`. */
  readonly estimate: number[];
  /** The covariance of the estimate's error. */
  readonly covariance: number[][];
}

/** What a controller adds. */
export interface Commanded {
  /** The input to apply next. It comes back as the next frame's `u`. */
  readonly command: number[];
}

/** One detector's judgement of one frame. */
export interface Verdict {
  readonly detector: string;
  /** The statistic over its limit, so that above 1 alarms; null where nothing could be judged. */
  readonly score: number | null;
  readonly alarm: boolean;
  /** Channels or stages, likeliest first. Empty without an alarm. */
  readonly suspects: readonly number[];
}

/** What a detector adds. After several detectors, the frame alarms when any of them does. */
export interface Judged {
  /** The highest score so far; null where nothing could be judged. */
  readonly score: number | null;
  readonly alarm: boolean;
  /** Channels or stages, likeliest first. Empty without an alarm. */
  readonly suspects: readonly number[];
  /** Each detector's own verdict, in the order of the pipeline. */
  readonly verdicts: readonly Verdict[];
}
