import { checkOptions, type Model, ResiduaError } from '@residua/core';
import {
  congruence,
  fromRows,
  type MatrixLike,
  regulatorRiccati,
  toCovariance,
  toZonotope,
  type ZonotopeLike,
} from '@residua/math';
import { checkBoundedModel, residualCovariation, steadyObserver } from './bounded-model.js';
import { type FiniteLqzOptions, finiteLqz, type LqzSchedule } from './finite-lqz.js';

/** The options of `designLqz` for an endless horizon. */
export interface LqzOptions {
  /** The weight on the state. */
  readonly Q: MatrixLike;
  /** The weight on the input. */
  readonly R: MatrixLike;
  /** An outer bound on the prediction's error, to be priced in place of the smallest invariant set. */
  readonly errorSet?: ZonotopeLike;
}

/** Steady gains for bounded noise, as plain data. */
export interface LqzDesign {
  /** The controller, `u = −K·prediction`. */
  readonly K: number[][];
  /** The observer gain, in predictor form. */
  readonly L: number[][];
  /** `√tr P`. */
  readonly errorRadius: number;
  /** `tr(Q P + S L Σ Lᵀ)` a step. It is the mean cost of noise at its bounds; uniform noise costs a third of it. */
  readonly cost: number;
  /** The covariation of the prediction's error. */
  readonly P: number[][];
  /** The cost to go from `x` is `xᵀS x`. */
  readonly S: number[][];
  /** `Σ = C P Cᵀ + F Fᵀ`. */
  readonly residualCovariation: number[][];
  /** `R + BᵀS B`. A signal of covariation `Ξ` added to the input costs `tr(inputWeight·Ξ)` more a step. */
  readonly inputWeight: number[][];
  readonly Q: number[][];
  readonly R: number[][];
}

/** Linear quadratic zonotopic control over `horizon` steps: a pair of gains for each step, and their total cost. */
export function designLqz(model: Model, options: FiniteLqzOptions): LqzSchedule;
/** Linear quadratic zonotopic control, the counterpart of LQG for bounded noise: steady gains and their cost. */
export function designLqz(model: Model, options: LqzOptions): LqzDesign;
export function designLqz(model: Model, options: LqzOptions | FiniteLqzOptions): LqzDesign | LqzSchedule {
  const all = options as LqzOptions & Partial<FiniteLqzOptions>;
  checkOptions('designLqz', all, ['Q', 'R', 'errorSet', 'horizon', 'start', 'Qf', 'columns']);
  const finite = all.horizon !== undefined;
  const stray = (finite ? (['errorSet'] as const) : (['start', 'Qf', 'columns'] as const)).find(
    key => all[key] !== undefined,
  );
  if (stray !== undefined) {
    throw new ResiduaError('INVALID_OPTION', `${stray} has no meaning ${finite ? 'with' : 'without'} a horizon.`);
  }
  const bounded = checkBoundedModel(model);
  const { A, B } = bounded;
  if (B.columns === 0) throw new ResiduaError('INVALID_MODEL', 'The model has no inputs: a controller needs B.');
  const Q = toCovariance('Q', options.Q, A.rows, 'state');
  const R = toCovariance('R', options.R, B.columns, 'input');
  if (finite) return finiteLqz(bounded, Q, R, options as FiniteLqzOptions);

  const outer = all.errorSet === undefined ? undefined : toZonotope('errorSet', all.errorSet, A.rows, 'state');
  const { X: S, K } = regulatorRiccati(A, B, Q, R);
  const { P: least, L } = steadyObserver(bounded);
  const P = outer ? fromRows(outer.covariation()) : least;
  const residual = residualCovariation(bounded, P);
  return {
    K: K.to2DArray(),
    L: L.to2DArray(),
    errorRadius: Math.sqrt(Math.max(0, P.trace())),
    cost: Q.mmul(P).trace() + S.mmul(congruence(L, residual)).trace(),
    P: P.to2DArray(),
    S: S.to2DArray(),
    residualCovariation: residual.to2DArray(),
    inputWeight: congruence(B.transpose(), S).add(R).to2DArray(),
    Q: Q.to2DArray(),
    R: R.to2DArray(),
  };
}
