import {
  checkOptions,
  type Estimated,
  type FrameOperator,
  type Measured,
  ResiduaError,
  requireFinite,
  requireNonNegative,
  requirePositive,
} from '@residua/core';
import { type FlatMatrix, type UdFactor, zeros } from '@residua/math';
import { fittedFilter } from './fitted-filter.js';
import { emptySlopes, type LinearFit } from './linear-fit.js';
import { checkNonlinearModel, type NonlinearFilterOptions, type NonlinearModel } from './nonlinear-model.js';

/** The options of `unscentedKalmanFilter`. */
export interface UnscentedKalmanFilterOptions extends NonlinearFilterOptions {
  /** With `n` states, the sigma points lie `alpha √(n + kappa)` standard deviations from the mean. Default 1. */
  readonly alpha?: number;
  /** Extra weight on the centre point in the covariance. Default 2, which suits Gaussian errors. */
  readonly beta?: number;
  /** Default 0. */
  readonly kappa?: number;
}

type Transform = (f: (x: readonly number[]) => number[], mean: readonly number[], factor: UdFactor) => LinearFit;

/**
 * The scaled unscented transform, with the points `mean ± γ √Dⱼ Uⱼ`. Each pair gives a slope and a bend
 * `cⱼ = (f₊ + f₋) / 2 − f₀`. The mean moves by `m = Σ cⱼ / γ²`, and the usual weighted covariance regroups as that of the
 * slopes plus `Σ (cⱼ − c̄)(cⱼ − c̄)ᵀ / γ² + shiftWeight m mᵀ`. No term is negative, even where the centre's weight is.
 */
function unscentedFit(slopes: FlatMatrix, gamma: number, shiftWeight: number): Transform {
  const { rows, columns: n, data } = slopes;
  return (f, mean, { U, D }) => {
    const centre = f(mean);
    const total = zeros(rows);
    const bends = mean.map((_, j) => {
      const reach = gamma * Math.sqrt(D[j]);
      const above = f(mean.map((entry, i) => entry + reach * U[i * n + j]));
      const below = f(mean.map((entry, i) => entry - reach * U[i * n + j]));
      return centre.map((value, i) => {
        data[i * n + j] = reach > 0 ? (above[i] - below[i]) / (2 * reach) : 0;
        const bend = (above[i] + below[i]) / 2 - value;
        total[i] += bend;
        return bend;
      });
    });
    const leftover = bends.map(bend => bend.map((entry, i) => (entry - total[i] / n) / gamma));
    leftover.push(total.map(entry => (Math.sqrt(shiftWeight) * entry) / gamma ** 2));
    return { value: centre.map((value, i) => value + total[i] / gamma ** 2), slopes, leftover };
  };
}

/** The unscented Kalman filter: it sends sigma points through the model, and needs no derivatives. Missing readings are skipped. */
export function unscentedKalmanFilter(
  model: NonlinearModel,
  options: UnscentedKalmanFilterOptions,
): FrameOperator<Measured, Estimated> {
  checkOptions('unscentedKalmanFilter', options, ['initial', 'alpha', 'beta', 'kappa']);
  const checked = checkNonlinearModel(model, options.initial);
  const n = checked.W.rows;
  const alpha = requirePositive('alpha', options.alpha ?? 1);
  const beta = requireNonNegative('beta', options.beta ?? 2);
  const kappa = requireFinite('kappa', options.kappa ?? 0);
  const shiftWeight = beta + (alpha ** 2 * kappa) / n;
  if (n + kappa <= 0 || shiftWeight < 0) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `kappa is ${kappa}, which could make a variance negative: it must be above ${-n}, and at least −n beta / alpha².`,
    );
  }
  const [fitAdvance, fitOutput] = [n, checked.V.rows].map(rows =>
    unscentedFit(emptySlopes(rows, n), alpha * Math.sqrt(n + kappa), shiftWeight),
  );

  return fittedFilter('unscentedKalmanFilter', checked, {
    advance: (mean, factor, u) => fitAdvance(x => checked.advance(x, u), mean, factor),
    output: (mean, factor) => fitOutput(checked.output, mean, factor),
  });
}
