import {
  type Estimated,
  type FrameOperator,
  lift,
  type Measured,
  ResiduaError,
  readReadings,
  readVector,
} from '@residua/core';
import {
  addProduct,
  allFinite,
  flatten,
  hasEntries,
  presentEntries,
  timesUnitUpper,
  type UdFactor,
  udAdd,
  udCovariance,
  udFactor,
  udProject,
  udPropagator,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { SensorBank } from '../estimators/sensor-bank.js';
import type { Fitter, LinearFit } from './linear-fit.js';
import type { CheckedNonlinearModel } from './nonlinear-model.js';

/**
 * The factored Kalman filter on a linear fit that is made afresh at each step. Both halves work on `ξ`, where
 * `x = mean + U ξ`: its covariance is diagonal, and no matrix is ever inverted.
 */
export function fittedFilter(
  name: string,
  model: CheckedNonlinearModel,
  fitter: Fitter,
): FrameOperator<Measured, Estimated> {
  const { W, V, initial } = model;
  const [states, outputs, rowsV] = [W.rows, V.rows, V.to2DArray()];
  const first = udFactor(initial.covariance);
  const propagate = udPropagator(W);
  const identity = flatten(Matrix.eye(states)).data;
  const [innerU, noise, scratch] = [identity.slice(), flatten(V), new Float64Array(outputs * states)];
  let bank: SensorBank | undefined;

  function predict(factor: UdFactor, { slopes, leftover }: LinearFit): void {
    factor.U.set(identity);
    propagate(factor, slopes);
    for (const vector of leftover) udAdd(factor, vector);
    if (!allFinite(factor.D)) throw new ResiduaError('DIVERGED', 'the covariance overflowed.');
  }

  /** The sensors that reported, with the fit's leftover counted as noise. Also writes that noise to `noise`. */
  function sensorsFor(residual: readonly number[], { slopes, leftover }: LinearFit): SensorBank {
    if (leftover.length > 0) {
      const rows = rowsV.map((row, i) => row.map((entry, j) => leftover.reduce((sum, e) => sum + e[i] * e[j], entry)));
      for (let i = 0; i < outputs; i++) noise.data.set(rows[i], i * outputs);
      return new SensorBank(slopes, rows, presentEntries(residual));
    }
    if (bank !== undefined && hasEntries(residual, bank.present)) bank.aim(slopes);
    else bank = new SensorBank(slopes, rowsV, presentEntries(residual));
    return bank;
  }

  return lift({
    name,
    config: { W, V },
    init: () => ({ estimate: initial.mean, factor: { U: first.U.slice(), D: first.D.slice() } }),
    step(state, frame: Measured): Estimated {
      const { factor } = state;
      const y = readReadings(frame, outputs);
      const u = frame.u === undefined ? [] : readVector('u', frame.u, frame.u?.length ?? 1, 'input');
      const moved = fitter.advance(state.estimate, factor, u);
      predict(factor, moved);

      const prediction = moved.value;
      const expected = fitter.output(prediction, factor);
      const residual = expected.value.map((value, i) => y[i] - value);
      const sensors = sensorsFor(residual, expected);
      innerU.set(identity);
      const inner = { U: innerU, D: factor.D };
      const residualCovariance = udProject(inner, expected.slopes, noise, scratch);
      sensors.observe(inner);

      const U = { rows: states, columns: states, data: factor.U };
      const estimate = addProduct(prediction.slice(), U, sensors.correction(residual));
      timesUnitUpper(U, innerU);
      if (!allFinite(estimate)) throw new ResiduaError('DIVERGED', 'the estimate overflowed.');
      state.estimate = estimate;
      return { prediction, estimate, covariance: udCovariance(factor), residual, residualCovariance };
    },
  });
}
