import {
  checkOptions,
  type Estimated,
  type FrameOperator,
  lift,
  type Measured,
  type Model,
  readInput,
  readReadings,
  requireBoolean,
  requireInteger,
} from '@residua/core';
import {
  addProduct,
  checkReduction,
  flatten,
  GeneratorList,
  largestEntry,
  multiply,
  type ReductionOptions,
  subtractProduct,
  toZonotope,
  trustedZonotope,
  type Zonotope,
  type ZonotopeLike,
} from '@residua/math';
import { checkBoundedModel, refuseUnseenGrowth } from './bounded-model.js';
import { RoundingMargins } from './rounding-margins.js';
import { type ErrorBound, type SetMemory, type SetUncertainty, VaryingUncertainty } from './set-uncertainty.js';
import { SteadyUncertainty } from './steady-uncertainty.js';
import { watchGrowth } from './watch-growth.js';

/** The options of `zonotopicKalmanFilter`. */
export interface ZonotopicKalmanFilterOptions {
  /** Holds the state one step before the first frame. */
  readonly initial: ZonotopeLike;
  /**
   * The most generators that a predicted set keeps; default 40 for each state. A steady filter needs no such limit,
   * and applies one only to the sets that it shows.
   */
  readonly columns?: number;
  /** Use the steady gain from the start. The sets shrink to the invariant one; missing readings still widen them. */
  readonly steady?: boolean;
  readonly reduction?: ReductionOptions;
}

/** What a set estimator adds. The covariances are those of the error under the gains in use, as tests need them. */
export interface SetEstimated extends Estimated {
  /** Holds the state at this sample. Its centre is `estimate`. */
  readonly stateSet: Zonotope;
  /** Holds a healthy residual, over all entries, missing or not. Its centre is 0. */
  readonly residualSet: Zonotope;
  /** The predictor-form gain `L` used on this frame. A missing reading has a column of zeros. */
  readonly gain: number[][];
}

const MOST_ENTRIES = 1e7;
/** A residual this large is reported but not followed: the filter's squares would overflow. */
const WILD = 1e100;

function usable(residual: readonly number[], all: readonly number[]): readonly number[] {
  for (let i = 0; i < all.length; i++) {
    if (!(Math.abs(residual[i]) < WILD)) return all.filter(j => Math.abs(residual[j]) < WILD);
  }
  return all;
}

/**
 * The zonotopic Kalman filter: the state is in `stateSet` at every sample while the noise keeps within `E` and `F`.
 * A reading that contradicts the set is used like any other, and `setMembership` reports it.
 */
export function zonotopicKalmanFilter(
  model: Model,
  options: ZonotopicKalmanFilterOptions,
): FrameOperator<Measured, SetEstimated> {
  checkOptions('zonotopicKalmanFilter', options, ['initial', 'columns', 'steady', 'reduction']);
  const bounded = checkBoundedModel(model);
  const [A, B, C] = [flatten(bounded.A), flatten(bounded.B), flatten(bounded.C)];
  const initial = toZonotope('initial', options.initial, A.rows, 'state');
  const steady = requireBoolean('steady', options.steady ?? false);
  const columns = requireInteger('columns', options.columns ?? 40 * A.rows, A.rows, Math.floor(MOST_ENTRIES / A.rows));
  const reduction = checkReduction(A.rows, columns, options.reduction);
  refuseUnseenGrowth(bounded);

  const uncertainty: SetUncertainty = steady
    ? new SteadyUncertainty(bounded, reduction, options.columns !== undefined)
    : new VaryingUncertainty(bounded, reduction);
  const margins = new RoundingMargins(bounded);
  const outputs = Array.from({ length: C.rows }, (_, i) => i);
  const first: ErrorBound = {
    // Stored as later sets are, so that the kernels see one kind of array.
    generators: new GeneratorList(A.rows, initial.columns).load(initial.generators).toRows(),
    halfWidths: initial.halfWidths(),
    covariance: initial.covariation().map(row => row.map(entry => entry / 3)),
  };
  const usual = Math.max(largestEntry(bounded.E), ...first.halfWidths);

  return lift({
    name: 'zonotopicKalmanFilter',
    config: { ...bounded, steady, columns },
    init: () => ({
      estimate: initial.center,
      memory: { error: first, transient: null } as SetMemory,
      growth: { usual, widest: 0, records: 0 },
    }),
    step(state, frame: Measured): SetEstimated {
      const y = readReadings(frame, C.rows);
      const u = readInput(frame, B.columns);
      const prediction = addProduct(multiply(A, state.estimate), B, u);
      const residual = subtractProduct(y, C, prediction);
      const present = usable(residual, outputs);

      margins.update(state.estimate, uncertainty.errorOf(state.memory).halfWidths, u);
      const step = uncertainty.advance(state.memory, margins, present);
      const followed = present === outputs ? residual : residual.map((entry, i) => (present.includes(i) ? entry : 0));
      const estimate = addProduct(prediction.slice(), step.correction, followed);
      watchGrowth(state.growth, step.error, estimate, present.length > 0);
      state.estimate = estimate;

      return {
        prediction,
        estimate,
        covariance: step.error.covariance,
        residual,
        residualCovariance: step.residualCovariance,
        stateSet: trustedZonotope(estimate, step.shown),
        residualSet: step.residualSet,
        gain: step.gain,
      };
    },
  });
}
