import { checkModel, count, describe, ResiduaError } from '@residua/core';
import type { ScenarioColumn, ScenarioColumns } from '../format/scenario.js';
import type { Assembly } from './assemble.js';

/** A signal's name, and what to add to a frame's value to get the one that people read. */
export interface Signal {
  readonly name: string;
  readonly unit: string;
  readonly offset: number;
}

/** The names of a scenario's signals. A production line names only its outputs. */
export type Signals = Readonly<Record<'outputs' | 'inputs' | 'states' | 'watermarks', readonly Signal[]>>;

function named(kind: keyof Signals, given: readonly ScenarioColumn[] | undefined, usual: readonly string[]): Signal[] {
  if (given && given.length !== usual.length) {
    throw new ResiduaError(
      'INVALID_SCENARIO',
      `scenario.columns.${kind} has ${count(given.length, 'name')}: it needs ${usual.length}.`,
    );
  }
  return (given ?? usual).map(column => ({
    unit: '',
    offset: 0,
    ...(typeof column === 'string' ? { name: column } : column),
  }));
}

export function nameSignals(columns: ScenarioColumns, { plant, model, watermark }: Assembly): Signals {
  const numbered = (stem: string, length = 0): string[] => Array.from({ length }, (_, i) => `${stem}${i + 1}`);
  const { B, C } = model ? checkModel(model) : {};
  const stages = plant.design?.sensors.flatMap((sensors, stage) => numbered(`stage ${stage} sensor `, sensors));
  const signals = {
    outputs: named('outputs', columns.outputs, stages ?? numbered('y', C?.rows)),
    inputs: named('inputs', columns.inputs, numbered('u', B?.columns)),
    states: named('states', columns.states, numbered('x', plant.model && checkModel(plant.model).A.rows)),
    watermarks: watermark ? named('watermarks', columns.watermarks, numbered('watermark', B?.columns)) : [],
  };
  const names = [...signals.outputs, ...signals.inputs, ...signals.watermarks].map(signal => signal.name);
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice !== undefined) throw new ResiduaError('INVALID_SCENARIO', `scenario.columns has ${describe(twice)} twice.`);
  return signals;
}
