import { checkOptions } from '@residua/core';
import type { Observable } from 'rxjs';
import type { Scenario } from '../format/scenario.js';
import { runExperiment } from '../studies/experiment.js';
import { buildScenario, type ScenarioFrame, type ScenarioOptions } from './build-scenario.js';

/** The options of `simulate`. */
export interface SimulateOptions extends ScenarioOptions {
  /** In place of the scenario's own. */
  readonly seed?: number;
}

/** One run of a scenario. A loop that diverges ends with an error that gives the step and the state. */
export function simulate(scenario: Scenario, options: SimulateOptions = {}): Observable<ScenarioFrame> {
  const { parts, seed } = checkOptions('simulate', options, ['parts', 'seed']);
  const built = buildScenario(scenario, { parts });
  return runExperiment(built, seed ?? built.seed);
}
