import { describe, ResiduaError } from '@residua/core';
import { buildScenario } from '../build/build-scenario.js';
import { MOST, requireAtMost } from '../format/limits.js';
import { readScenario, stepsOf } from '../format/read-scenario.js';
import type { Scenario, StudyPlan, Sweep } from '../format/scenario.js';
import { withParameters } from '../format/with-parameters.js';
import type { ScenarioParts } from '../parts/part.js';
import type { Experiment } from './experiment.js';

type SweptValues = Readonly<Record<string, unknown>>;

/** Makes the loop for some parameters. With `healthy` it must leave out every attack. */
export type ExperimentMaker = (parameters: SweptValues, run: { readonly healthy: boolean }) => Experiment;

/** One combination of parameters. */
export interface Cell {
  readonly variant: string | null;
  readonly parameters: SweptValues;
  readonly steps: number;
  /** Cells with the same key have the same healthy loop, and so share its limits. */
  readonly healthyKey: string;
  experiment(healthy: boolean): Experiment;
}

function combinations(sweep: Sweep): SweptValues[] {
  const axes = Object.entries(sweep);
  for (const [name, values] of axes) {
    if (!Array.isArray(values) || values.length === 0) {
      throw new ResiduaError(
        'INVALID_OPTION',
        `The sweep of ${describe(name)} is ${describe(values)}: give a list of values.`,
      );
    }
  }
  requireAtMost(
    'The number of combinations',
    axes.reduce((size, [, values]) => size * values.length, 1),
    MOST.cells,
  );
  return axes.reduce<SweptValues[]>(
    (rest, [name, values]) => rest.flatMap(others => values.map(value => ({ ...others, [name]: value }))),
    [{}],
  );
}

function withoutAttacks({ plant: { attacks: _, ...plant }, ...scenario }: Scenario): Scenario {
  return { ...scenario, plant, attackers: [] };
}

function loopOf(
  subject: Scenario | ExperimentMaker,
  parameters: SweptValues,
  parts?: ScenarioParts,
): Omit<Cell, 'variant' | 'parameters'> {
  if (typeof subject === 'function') {
    const attacked = subject(parameters, { healthy: false });
    const experiment = (healthy: boolean): Experiment => (healthy ? subject(parameters, { healthy }) : attacked);
    return { steps: attacked?.steps, healthyKey: '', experiment };
  }
  const scenario = readScenario(withParameters({ ...subject, study: undefined }, parameters));
  return {
    steps: stepsOf(scenario),
    healthyKey: JSON.stringify(withoutAttacks(scenario)),
    experiment: healthy => buildScenario(healthy ? withoutAttacks(scenario) : scenario, { parts }),
  };
}

/** Every combination of the plan's parameters in every variant, with the last parameter changing fastest. */
export function planCells(subject: Scenario | ExperimentMaker, plan: StudyPlan, parts?: ScenarioParts): Cell[] {
  const variants = plan.variants?.length ? plan.variants : [{ name: null, set: {}, sweep: {} }];
  let size = 0;
  const wanted = variants.flatMap(({ name, set, sweep }) => {
    const swept = combinations({ ...plan.sweep, ...sweep });
    size += swept.length;
    requireAtMost('The number of combinations', size, MOST.cells);
    return swept.map(parameters => ({ variant: name, parameters, all: { ...set, ...parameters } }));
  });
  return wanted.map(({ all, ...cell }, i) => {
    const loop = loopOf(subject, all, parts);
    return { ...cell, ...loop, healthyKey: loop.healthyKey || `${i}` };
  });
}
