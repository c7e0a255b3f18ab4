/** One part of a scenario: its `type`, which is the name of a function of the library, and that function's options. */
export interface ScenarioPart {
  readonly type: string;
  readonly [option: string]: unknown;
}

/** A signal's name. In a table the signal is this column less `offset`, since models are in deviations. */
export type ScenarioColumn = string | { readonly name: string; readonly unit?: string; readonly offset?: number };

/** What the signals are called, in reports and in the tables that `detect` and `watch` read. */
export interface ScenarioColumns {
  /** Default `y1`, `y2`, …. */
  readonly outputs?: readonly ScenarioColumn[];
  /** Default `u1`, `u2`, …. */
  readonly inputs?: readonly ScenarioColumn[];
  /** Default `x1`, `x2`, …. */
  readonly states?: readonly ScenarioColumn[];
  /** The watermark that went out after each row. Default `watermark1`, `watermark2`, …. */
  readonly watermarks?: readonly ScenarioColumn[];
  /** Whether a row's inputs acted `before` its readings, as in a frame, or `after` them. Default `before`. */
  readonly inputsAct?: 'before' | 'after';
}

/** For each parameter, the values to try. In a scenario, a parameter is a path such as `attackers[0].bias`. */
export type Sweep = Readonly<Record<string, readonly unknown[]>>;

/** One line of a comparison: some parameters fixed, and others swept. */
export interface StudyVariant {
  readonly name: string;
  readonly set?: Readonly<Record<string, unknown>>;
  readonly sweep?: Sweep;
}

/** What a study runs. */
export interface StudyPlan {
  /** The number of runs for each combination of parameters. Default 100. */
  readonly runs?: number;
  /** Every combination is tried, in every variant. */
  readonly sweep?: Sweep;
  readonly variants?: readonly StudyVariant[];
  /** Compare the detectors at this rate: each gets the limit that delivers it on healthy runs with other seeds. */
  readonly falseAlarmRate?: number;
}

/** A plant, its defence and its attackers, as data. */
export interface Scenario {
  readonly $schema?: string;
  readonly format: 'residua-scenario';
  readonly version: 1;
  readonly title?: string;
  readonly description?: string;
  readonly plant: ScenarioPart;
  /** What the defence believes, where that is not the plant's own model. */
  readonly model?: Readonly<Record<string, unknown>>;
  readonly estimator?: ScenarioPart;
  readonly controller?: ScenarioPart;
  readonly watermark?: ScenarioPart;
  readonly attackers?: readonly ScenarioPart[];
  /** In order. Each may have a `name`, which its verdict then carries. */
  readonly detectors?: readonly ScenarioPart[];
  /** The length of a run. Default 1,000. */
  readonly steps?: number;
  /** Default 1. */
  readonly seed?: number;
  readonly columns?: ScenarioColumns;
  readonly study?: StudyPlan;
}
