import {
  checkModel,
  checkOptions,
  type Draft,
  type Estimated,
  type FrameOperator,
  liftInPlace,
  type Measured,
  type Model,
  noiseCovariances,
  ResiduaError,
  readInput,
  readReadings,
  requireBoolean,
} from '@residua/core';
import { addProduct, allFinite, flatten, multiply, subtractProduct } from '@residua/math';
import { checkBelief, type InitialBelief } from './initial-belief.js';
import { kalmanCovariance } from './kalman-covariance.js';

/** The options of `kalmanFilter`. */
export interface KalmanFilterOptions {
  readonly initial?: InitialBelief;
  /** Start with the steady gain, whatever `initial.covariance` says. Missing readings still widen the covariance. */
  readonly steady?: boolean;
  /** Stop recomputing a gain that has converged to rounding, until a reading goes missing. Default true. */
  readonly reuseGain?: boolean;
}

/**
 * The Kalman filter, in Bierman and Thornton's factored form. A frame with some readings missing uses the others,
 * and one with none only predicts.
 */
export function kalmanFilter(model: Model, options: KalmanFilterOptions = {}): FrameOperator<Measured, Estimated> {
  checkOptions('kalmanFilter', options, ['initial', 'steady', 'reuseGain']);
  const checked = checkModel(model);
  const matrices = { A: checked.A, B: checked.B, C: checked.C, ...noiseCovariances(checked) };
  const initial = checkBelief(options.initial, checked.A.rows);
  const steady = requireBoolean('steady', options.steady ?? false);
  const filter = kalmanCovariance(matrices, requireBoolean('reuseGain', options.reuseGain ?? true));
  const first = filter.start(steady ? 'steady' : initial.covariance);
  const [A, B, C] = [flatten(checked.A), flatten(checked.B), flatten(checked.C)];

  return liftInPlace({
    name: 'kalmanFilter',
    config: matrices,
    init: () => ({
      estimate: initial.mean,
      uncertainty: { ...first, factor: { U: first.factor.U.slice(), D: first.factor.D.slice() } },
    }),
    write(state, frame: Draft<Measured, Estimated>) {
      const { uncertainty } = state;
      const y = readReadings(frame, C.rows);
      const prediction = addProduct(multiply(A, state.estimate), B, readInput(frame, B.columns));
      const residual = subtractProduct(y, C, prediction);

      const gain = allFinite(residual) ? uncertainty.settledGain : null;
      const estimate = gain ? multiply(gain, residual) : filter.advance(uncertainty, residual);
      for (let i = 0; i < estimate.length; i++) estimate[i] += prediction[i];
      if (!allFinite(estimate)) throw new ResiduaError('DIVERGED', 'the estimate overflowed.');
      state.estimate = estimate;

      frame.prediction = prediction;
      frame.estimate = estimate;
      frame.covariance = uncertainty.covariance;
      frame.residual = residual;
      frame.residualCovariance = uncertainty.residualCovariance;
    },
  });
}
