import { checkModel, checkOptions, type PlainModel, requirePositive } from '@residua/core';
import { discretise } from '@residua/math';
import { checkSystem, type NonlinearSystem, type OperatingPoint } from './nonlinear-system.js';
import { slopes } from './slopes.js';

/** The options of `linearise`. */
export interface LineariseOptions extends OperatingPoint {
  /** The time between samples, in ms. Default 1000. */
  readonly period?: number;
}

/** The sampled linear model of small deviations from an operating point, with the system's noise. */
export function linearise(system: NonlinearSystem, options: LineariseOptions): PlainModel {
  checkOptions('linearise', options, ['state', 'input', 'period']);
  const { state, input, derivative, output } = checkSystem(system, options);
  const { A, B } = discretise(
    { A: slopes(x => derivative(x, input), state), B: slopes(u => derivative(state, u), input) },
    requirePositive('period', options.period ?? 1000) / 1000,
  );
  const noise = (['W', 'V', 'E', 'F'] as const).filter(key => system[key] !== undefined);
  const model: PlainModel = {
    A,
    ...(input.length > 0 && { B }),
    C: slopes(output, state).to2DArray(),
    ...Object.fromEntries(noise.map(key => [key, system[key]])),
  };
  checkModel(model);
  return model;
}
