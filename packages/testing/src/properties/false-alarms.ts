import { checkOptions, describe, requireProbability } from '@residua/core';
import { COSTLY, defineProperty, RUN_OPTIONS } from '../running/define-property.js';
import { type Finding, Wager, weighEvidence } from '../running/evidence.js';
import { checkUnderTest, type OperatorUnderTest, reusable } from '../running/operator-under-test.js';
import type { Property, RunOptions } from '../running/property.js';
import { runInStep } from '../running/session.js';
import { short, Violation } from '../running/violation.js';

/** What the properties read of a detector's frames. */
export interface DetectorOutput {
  readonly alarm: boolean;
  /** Above 1 exactly when it alarms; null where nothing was judged. */
  readonly score?: number | null;
}

/** The options of `falseAlarmProperties`. */
export interface FalseAlarmOptions extends RunOptions {
  /** The share of healthy frames that may alarm. An excess over 0.05 shows far sooner than one over 0.001. */
  readonly falseAlarmRate: number;
}

/** Checks a verdict's form, so that a NaN never passes for "no alarm". */
export function readVerdict(output: DetectorOutput, step: number): DetectorOutput {
  const { alarm, score } = output ?? {};
  if (typeof alarm !== 'boolean') throw new Violation(step, `alarm is ${describe(alarm)}: it should be true or false.`);
  if (score === undefined || (!Number.isNaN(score) && alarm === (score !== null && score > 1))) return { alarm, score };
  throw new Violation(
    step,
    `score is ${describe(score)} and alarm is ${alarm}: a score is null or a number, and alarms above 1.`,
  );
}

export function falseAlarmsFor<Case, In>(
  tested: OperatorUnderTest<Case, In, DetectorOutput>,
  options: FalseAlarmOptions,
): Property<Case> {
  const rate = requireProbability('falseAlarmRate', options.falseAlarmRate);

  function verify(example: Case, risk: number): void {
    const operator = reusable(
      () => tested.operator(example),
      () => tested.frames(example, 0),
    );
    // Alarms within a run may cluster, as a CUSUM's do, so each run counts once, by its share of alarms.
    const wager = new Wager();
    const add = (run: number): void => {
      const verdicts = runInStep(operator(), tested.frames(example, run), run).map(readVerdict);
      if (verdicts.length > 0) wager.add(verdicts.filter(({ alarm }) => alarm).length / verdicts.length / rate);
    };
    const problem = (): string =>
      `${short(100 * rate * wager.mean)}% of healthy frames alarm instead of ${short(100 * rate)}%.`;
    weighEvidence(add, (): Finding[] => [{ chance: wager.chance, step: null, problem }], risk);
  }

  const name = `at most ${short(100 * rate)}% of healthy frames alarm`;
  return defineProperty(
    { key: 'falseAlarms', name, cases: tested.cases, share: COSTLY, statistical: true, verify },
    options,
  );
}

/** The property that a detector keeps its false-alarm rate, on healthy frames of your own. */
export function falseAlarmProperties<Case, In>(
  tested: OperatorUnderTest<Case, In, DetectorOutput>,
  options: FalseAlarmOptions,
): { readonly falseAlarms: Property<Case> } {
  checkUnderTest('falseAlarmProperties', tested);
  checkOptions('falseAlarmProperties', options, [...RUN_OPTIONS, 'falseAlarmRate']);
  return { falseAlarms: falseAlarmsFor(tested, options) };
}
