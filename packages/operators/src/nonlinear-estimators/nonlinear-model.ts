import {
  checkModel,
  count,
  describe,
  type Model,
  noiseCovariances,
  ResiduaError,
  requireFunction,
} from '@residua/core';
import { allFinite, blank } from '@residua/math';
import { Matrix } from 'ml-matrix';
import { checkBelief, type InitialBelief } from '../estimators/initial-belief.js';

/** `x⁺ = advance(x, u) + w`, `y = output(x) + v`, with noise as in a `Model`. Neither function may change its arguments. */
export interface NonlinearModel extends Pick<Model, 'W' | 'V' | 'E' | 'F'> {
  /** The state one sample later. `u` is empty where frames have none. */
  advance(x: readonly number[], u: readonly number[]): readonly number[];
  output(x: readonly number[]): readonly number[];
}

/** The options of `extendedKalmanFilter`, which the unscented one shares. */
export interface NonlinearFilterOptions {
  /** Both parts are needed: a nonlinear filter must start near the truth. */
  readonly initial: Required<InitialBelief>;
}

/** A model whose functions give fresh, finite lists of the right length, or fail by name. */
export interface CheckedNonlinearModel {
  advance(x: readonly number[], u: readonly number[]): number[];
  output(x: readonly number[]): number[];
  readonly W: Matrix;
  readonly V: Matrix;
  readonly initial: { readonly mean: number[]; readonly covariance: Matrix };
}

/** A checked copy of what one of the model's functions returned at `x`. */
export function checkAnswer(name: string, value: readonly number[], length: number, x: readonly number[]): number[] {
  if (typeof value !== 'object' || value?.length !== length) {
    const wanted = `a list of ${count(length, 'number')}`;
    throw new ResiduaError('INVALID_MODEL', `${name} gave ${describe(value)}: it must give ${wanted}.`);
  }
  const copy = blank(length);
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(value[i])) {
      const code = allFinite(x) ? 'INVALID_MODEL' : 'DIVERGED';
      throw new ResiduaError(code, `${name} gave ${describe(value[i])} as entry ${i} at the state [${x.join(', ')}].`);
    }
    copy[i] = value[i];
  }
  return copy;
}

export function checkNonlinearModel(model: NonlinearModel, given: Required<InitialBelief>): CheckedNonlinearModel {
  requireFunction('advance', model?.advance);
  requireFunction('output', model.output);
  if (!given?.mean?.length || given.covariance === undefined) {
    throw new ResiduaError(
      'INVALID_OPTION',
      'initial needs a mean and a covariance: a nonlinear filter must start near the truth.',
    );
  }
  const states = given.mean.length;
  const initial = checkBelief(given, states);
  const outputs = model.output(initial.mean)?.length || 1;
  const output = (x: readonly number[]): number[] => checkAnswer('output', model.output(x), outputs, x);
  output(initial.mean);

  const { W, V, E, F } = model;
  return {
    advance: (x, u) => checkAnswer('advance', model.advance(x, u), states, x),
    output,
    ...noiseCovariances(checkModel({ A: Matrix.eye(states), C: new Matrix(outputs, states), W, V, E, F })),
    initial,
  };
}
