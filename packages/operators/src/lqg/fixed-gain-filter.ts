import {
  checkModel,
  checkOptions,
  type Draft,
  type Estimated,
  type FrameOperator,
  liftInPlace,
  type Measured,
  type Model,
  ResiduaError,
  readInput,
  readReadings,
} from '@residua/core';
import {
  addProduct,
  allFinite,
  covarianceRoot,
  flatten,
  fromRows,
  multiply,
  relativeSize,
  subtractProduct,
  zeros,
} from '@residua/math';
import { checkBelief, type InitialBelief } from '../estimators/initial-belief.js';
import { type CompensatorGains, toSystem } from './check-loop.js';
import { type Correction, correctionFor, nextRoot, steadyEstimator } from './fixed-gain-covariance.js';

/** The options of `fixedGainFilter`. */
export interface FixedGainFilterOptions {
  /** Without a `covariance`, the filter starts in its steady state. */
  readonly initial?: InitialBelief;
}

interface FilterState {
  /** `A x̂ + L r`: the next prediction, but for the input. */
  ahead: number[];
  /** The root of its error's covariance, while that is not the steady one. */
  root: number[][] | null;
}

/** Older checkpoints hold that covariance itself. */
function restore(saved: unknown): FilterState {
  const { ahead, root, unsettled } = saved as FilterState & { unsettled?: number[][] | null };
  return { ahead, root: unsettled ? covarianceRoot(fromRows(unsettled)).to2DArray() : (root ?? null) };
}

const SETTLED = 1e-9;

/** Variances are squares, so a state in small units is rounding only below this share of the largest. */
const FAINTEST: number = Number.EPSILON * Number.EPSILON;

/**
 * The estimator `x̂⁺ = A x̂ + B u + L (y − C x̂)` for a given gain, with the covariances that this model has under it.
 * With multiplicative noise they depend on `K` too, and a mean-square unstable loop is refused.
 */
export function fixedGainFilter(
  model: Model,
  gains: CompensatorGains,
  options: FixedGainFilterOptions = {},
): FrameOperator<Measured, Estimated> {
  checkOptions('fixedGainFilter', options, ['initial']);
  const system = toSystem(checkModel(model));
  const initial = checkBelief(options.initial, system.A.rows);
  const estimator = steadyEstimator(system, gains);
  const [A, B, C, L] = [system.A, system.B, system.C, estimator.L].map(M => flatten(M));
  const steady = correctionFor(estimator, estimator.rootP, new Array<number>(C.rows).fill(1));
  const first =
    options.initial?.covariance === undefined
      ? null
      : nextRoot(estimator, covarianceRoot(initial.covariance), zeros(C.rows)).to2DArray();

  /** A gap widens the error for a while. Following that keeps the frames after it from alarming. */
  function follow(state: FilterState, residual: readonly number[]): Correction {
    const present = residual.map(entry => (Number.isNaN(entry) ? 0 : 1));
    const root = state.root === null ? estimator.rootP : fromRows(state.root);
    const next = nextRoot(estimator, root, present);
    const settled = relativeSize(next.mmul(next.transpose()).sub(estimator.P), estimator.P, FAINTEST) < SETTLED;
    state.root = settled ? null : next.to2DArray();
    return correctionFor(estimator, root, present);
  }

  return liftInPlace({
    name: 'fixedGainFilter',
    config: { A: system.A, B: system.B, C: system.C, L: estimator.L },
    init: (): FilterState => ({ ahead: multiply(A, initial.mean), root: first }),
    restore,
    write(state, frame: Draft<Measured, Estimated>) {
      const y = readReadings(frame, C.rows);
      const prediction = addProduct(state.ahead, B, readInput(frame, B.columns));
      const residual = subtractProduct(y, C, prediction);
      const complete = allFinite(residual);
      const { gain, covariance, residualCovariance } =
        complete && state.root === null ? steady : follow(state, residual);
      const seen = complete ? residual : residual.map((entry, i) => (Number.isNaN(y[i]) ? 0 : entry));

      const estimate = addProduct(prediction.slice(), gain, seen);
      if (!allFinite(estimate)) throw new ResiduaError('DIVERGED', 'the estimate overflowed.');
      state.ahead = addProduct(multiply(A, prediction), L, seen);
      frame.prediction = prediction;
      frame.estimate = estimate;
      frame.covariance = covariance;
      frame.residual = residual;
      frame.residualCovariance = residualCovariance;
    },
  });
}
