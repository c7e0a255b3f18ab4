import { checkOptions, type Simulated } from '@residua/core';
import { COSTLY, defineProperty } from '../running/define-property.js';
import type { Property, RunOptions } from '../running/property.js';
import { short, Violation } from '../running/violation.js';
import { trialFrames } from '../trials/simulation.js';
import type { BoundedTrial, GaussianTrial, Trial } from '../trials/trial.js';
import { type DetectorOutput, type FalseAlarmOptions, falseAlarmsFor, readVerdict } from './false-alarms.js';
import { type InvarianceProperties, invarianceFor, type Quantity } from './invariance.js';
import { observe } from './observe.js';
import { type OperatorProperties, rulesFor } from './operator-properties.js';
import {
  type BoundedFactory,
  boundedSuite,
  type GaussianFactory,
  gaussianSuite,
  SUITE_OPTIONS,
  type Suite,
  type SuiteOptions,
} from './suite.js';

/** The options of `detectorProperties`. */
export interface DetectorPropertiesOptions extends SuiteOptions<GaussianTrial>, FalseAlarmOptions {}

/** What holds of a sound detector. */
export type DetectorProperties<Tried> = OperatorProperties<Tried> &
  InvarianceProperties<Tried> &
  Readonly<Record<'falseAlarms' | 'findsBias', Property<Tried>>>;

const verdictOn = (_: Simulated, output: DetectorOutput, step: number): DetectorOutput => readVerdict(output, step);

function quantities(_: Simulated, output: DetectorOutput, step: number): Quantity[] {
  const { alarm, score } = readVerdict(output, step);
  if (score === undefined) return [{ name: 'alarm', value: Number(alarm), scale: 0 }];
  return [{ name: 'score', value: score ?? Number.NaN, scale: 1 + Math.abs(score ?? 0) }];
}

/** Without this, a detector that never alarms would pass everything. */
function requireBiasFound<Tried extends Trial>({ operator }: Suite<Tried, DetectorOutput>, trial: Tried): void {
  const healthy = trialFrames(trial);
  const from = healthy.length >> 1;
  const bias = 1e4 * healthy.reduce((most, { truth }) => Math.max(most, Math.hypot(...truth.y, ...truth.state)), 1);
  for (const channel of trial.model.C.keys()) {
    const attacked = healthy.map((frame, step) =>
      step < from
        ? frame
        : {
            ...frame,
            y: frame.truth.y.map((reading, i) => (i === channel ? Number(reading) + bias : Number(reading))),
          },
    );
    const verdicts = observe(operator(trial), attacked, verdictOn).slice(from);
    if (verdicts[0].score === null || verdicts.some(({ alarm }) => alarm)) continue;
    throw new Violation(from, `y[${channel}] gains a lasting bias of ${short(bias)}, and no frame alarms.`);
  }
}

function sharedProperties<Tried extends Trial>(
  suite: Suite<Tried, DetectorOutput>,
  options: RunOptions,
): Omit<DetectorProperties<Tried>, 'falseAlarms'> {
  const verify = (trial: Tried): void => requireBiasFound(suite, trial);
  const name = 'a gross bias on any sensor raises an alarm';
  return {
    findsBias: defineProperty({ key: 'findsBias', name, cases: suite.cases, share: COSTLY, verify }, options),
    ...invarianceFor({ ...suite, name: 'the score', quantities }, options),
    ...rulesFor(suite, options),
  };
}

/** The properties of a pipeline from readings to `alarm` and `score`, on plants with Gaussian noise. */
export function detectorProperties(
  make: GaussianFactory<DetectorOutput>,
  options: DetectorPropertiesOptions,
): DetectorProperties<GaussianTrial> {
  const suite = gaussianSuite(make, checkOptions('detectorProperties', options, [...SUITE_OPTIONS, 'falseAlarmRate']));
  return { falseAlarms: falseAlarmsFor(suite, options), ...sharedProperties(suite, options) };
}

/** The properties of a pipeline that promises no false alarm at all while the noise keeps within its bounds. */
export function setDetectorProperties(
  make: BoundedFactory<DetectorOutput>,
  options: SuiteOptions<BoundedTrial> = {},
): DetectorProperties<BoundedTrial> {
  const suite = boundedSuite(make, checkOptions('setDetectorProperties', options, SUITE_OPTIONS));

  function verify(trial: BoundedTrial): void {
    const verdicts = observe(suite.operator(trial), trialFrames(trial), verdictOn);
    const step = verdicts.findIndex(({ alarm }) => alarm);
    if (step >= 0) throw new Violation(step, `a healthy frame alarms, with a score of ${verdicts[step].score}.`);
  }

  return {
    falseAlarms: defineProperty(
      { key: 'falseAlarms', name: 'no healthy frame alarms', cases: suite.cases, verify },
      options,
    ),
    ...sharedProperties(suite, options),
  };
}
