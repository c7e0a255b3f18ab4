import { checkOptions, requireBetween, requireInteger } from '@residua/core';
import type { ScenarioOptions } from '../build/build-scenario.js';
import { MOST, requireAtMost } from '../format/limits.js';
import { readScenario } from '../format/read-scenario.js';
import type { Scenario, StudyPlan } from '../format/scenario.js';
import { calibrationRuns } from './calibration.js';
import { type Cell, type ExperimentMaker, planCells } from './cells.js';

/** Each of these takes the place of its namesake in a scenario's `study`. */
export interface StudyOptions extends StudyPlan, ScenarioOptions {
  /** Run `i` has the seed `seed + i` in every cell, so all cells meet the same noise. By default the scenario's, or 1. */
  readonly seed?: number;
  /** Hears the share of the work that is done. */
  readonly onProgress?: (fraction: number) => void;
}

/** A study that has been checked against the limits, and not yet run. */
export interface PlannedStudy {
  readonly runs: number;
  readonly seed: number;
  readonly falseAlarmRate: number | null;
  readonly cells: readonly Cell[];
  /** The places of the cells whose healthy loops set the limits. */
  readonly calibrated: readonly number[];
  /** The most steps that it can take. */
  readonly steps: number;
}

export function planStudy(subject: Scenario | ExperimentMaker, options: StudyOptions): PlannedStudy {
  checkOptions('study', options, ['runs', 'sweep', 'variants', 'falseAlarmRate', 'seed', 'parts', 'onProgress']);
  const scenario = typeof subject === 'function' ? undefined : readScenario(subject);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const plan: StudyOptions = { seed: scenario?.seed, ...scenario?.study, ...Object.fromEntries(given) };
  const runs = requireInteger('runs', plan.runs ?? 100, 1);
  const rate =
    plan.falseAlarmRate === undefined ? null : requireBetween('falseAlarmRate', plan.falseAlarmRate, 1e-6, 0.5);
  const cells = planCells(subject, plan, plan.parts);
  const lengths = cells.map(cell => requireInteger('steps', cell.steps, 1));

  const calibrated = cells.flatMap(({ healthyKey }, i) =>
    rate && cells.findIndex(cell => cell.healthyKey === healthyKey) === i ? [i] : [],
  );
  const healthyRuns = lengths.map((length, i) => (rate && calibrated.includes(i) ? calibrationRuns(rate, length) : 0));
  const steps = lengths.reduce((total, length, i) => total + length * (runs + healthyRuns[i]), 0);
  requireAtMost(
    'The number of runs over all combinations',
    healthyRuns.reduce((total, more) => total + runs + more, 0),
    MOST.runs,
  );
  requireAtMost('steps × runs', steps, MOST.steps);
  return {
    runs,
    seed: requireInteger('seed', plan.seed ?? 1, 0, 2 ** 52),
    falseAlarmRate: rate,
    cells,
    calibrated,
    steps,
  };
}
