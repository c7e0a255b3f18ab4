import {
  checkOptions,
  count,
  describe,
  type Estimated,
  type FrameOperator,
  type Measured,
  ResiduaError,
  requireFunction,
} from '@residua/core';
import { type FlatMatrix, timesUnitUpper, type UdFactor } from '@residua/math';
import { fittedFilter } from './fitted-filter.js';
import { emptySlopes, type LinearFit } from './linear-fit.js';
import {
  checkAnswer,
  checkNonlinearModel,
  type NonlinearFilterOptions,
  type NonlinearModel,
} from './nonlinear-model.js';

type Rows = readonly (readonly number[])[];

/** A nonlinear model that may state its derivatives. Those left out are taken by central differences. */
export interface DifferentiableModel extends NonlinearModel {
  /** `∂advance / ∂x`, one row per state. */
  advanceJacobian?(x: readonly number[], u: readonly number[]): Rows;
  /** `∂output / ∂x`, one row per output. */
  outputJacobian?(x: readonly number[]): Rows;
}

/** Balances rounding against curvature for a central difference: the cube root of the machine's precision. */
const STEP = 6e-6;

/** Each step follows the size of its state, or near 0 the state's uncertainty, so that units do not matter. */
function differences(
  slopes: FlatMatrix,
  f: (x: readonly number[]) => number[],
  mean: readonly number[],
  { U, D }: UdFactor,
): void {
  const n = mean.length;
  for (let j = 0; j < n; j++) {
    let variance = 0;
    for (let k = j; k < n; k++) variance += U[j * n + k] ** 2 * D[k];
    const step = STEP * (Math.max(Math.abs(mean[j]), Math.sqrt(variance)) || 1);
    const [above, below] = [f(mean.with(j, mean[j] + step)), f(mean.with(j, mean[j] - step))];
    for (let i = 0; i < slopes.rows; i++) slopes.data[i * n + j] = (above[i] - below[i]) / (2 * step);
  }
}

function copyJacobian(slopes: FlatMatrix, name: string, given: Rows, mean: readonly number[]): void {
  if (!Array.isArray(given) || given.length !== slopes.rows) {
    throw new ResiduaError(
      'INVALID_MODEL',
      `${name} gave ${describe(given)}: it must give ${count(slopes.rows, 'row')}.`,
    );
  }
  for (let i = 0; i < slopes.rows; i++) {
    slopes.data.set(checkAnswer(`Row ${i} of ${name}`, given[i], mean.length, mean), i * mean.length);
  }
}

function tangent(value: number[], slopes: FlatMatrix, { U }: UdFactor): LinearFit {
  timesUnitUpper(slopes, U);
  return { value, slopes, leftover: [] };
}

/** The extended Kalman filter: it follows the model's tangent at the latest estimate. Missing readings are skipped. */
export function extendedKalmanFilter(
  model: DifferentiableModel,
  options: NonlinearFilterOptions,
): FrameOperator<Measured, Estimated> {
  checkOptions('extendedKalmanFilter', options, ['initial']);
  const checked = checkNonlinearModel(model, options.initial);
  for (const name of ['advanceJacobian', 'outputJacobian'] as const) {
    if (model[name] !== undefined) requireFunction(name, model[name]);
  }
  const [A, C] = [checked.W, checked.V].map(({ rows }) => emptySlopes(rows, checked.W.rows));

  return fittedFilter('extendedKalmanFilter', checked, {
    advance(mean, factor, u) {
      const value = checked.advance(mean, u);
      if (model.advanceJacobian) copyJacobian(A, 'advanceJacobian', model.advanceJacobian(mean, u), mean);
      else differences(A, x => checked.advance(x, u), mean, factor);
      return tangent(value, A, factor);
    },
    output(mean, factor) {
      const value = checked.output(mean);
      if (model.outputJacobian) copyJacobian(C, 'outputJacobian', model.outputJacobian(mean), mean);
      else differences(C, checked.output, mean, factor);
      return tangent(value, C, factor);
    },
  });
}
