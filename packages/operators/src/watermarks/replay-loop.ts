import { type Model, noiseCovariances, ResiduaError, requireOneOf, requirePositive } from '@residua/core';
import { congruence, definiteness, filterRiccati, solveLyapunov, solveSemidefinite, symmetrise } from '@residua/math';
import { Matrix, solve } from 'ml-matrix';
import { type ControlLoop, checkLoop, type LoopDesign, requireStable } from './control-loop.js';

/** What every random watermark is designed from. */
export interface WatermarkBudget {
  /** What the watermark may add to the cost of a step, in the units of the loop design's own `cost`. */
  readonly extraCost: number;
  /** The field that the controller acts on. Default `prediction`. */
  readonly on?: 'prediction' | 'estimate';
}

/** A loop whose readings are a record, so that a watermark `ξ` moves its prediction by `ζ⁺ = cut·ζ + B ξ`. */
export interface ReplayLoop extends ControlLoop {
  readonly W: Matrix;
  readonly V: Matrix;
  /** `A − B K − L C`, for a controller on the prediction. */
  readonly cut: Matrix;
  /** The covariance of a healthy residual. */
  readonly sigma: Matrix;
  /** The budget as a mean cost. */
  readonly meanExtraCost: number;
}

export function replayLoop(model: Model, design: LoopDesign, budget: WatermarkBudget): ReplayLoop {
  const extraCost = requirePositive('extraCost', budget.extraCost);
  const on = requireOneOf('on', budget.on ?? 'prediction', ['prediction', 'estimate']);
  const loop = checkLoop(model, design);
  const { A, B, C, K, L, regulated } = loop;
  const { W, V } = noiseCovariances(loop);
  const { P } = filterRiccati(A, C, W, V);
  const sigma = congruence(C, P).add(V);
  if (definiteness(sigma) < 1e-12) {
    throw new ResiduaError('INVALID_MODEL', 'Some mix of the readings has no noise at all: give each sensor some.');
  }
  if (definiteness(loop.inputWeight) < 1e-12) {
    throw new ResiduaError('INVALID_MATRIX', 'R + BᵀSB is singular: some input costs nothing, so no budget bounds it.');
  }

  // A controller on the estimate also answers the residual at once, through the filter's gain P CᵀΣ⁻¹.
  const correction = on === 'estimate' ? B.mmul(K).mmul(solveSemidefinite(sigma, C.mmul(P)).transpose()) : 0;
  const cut = requireStable(
    'The loop under a replay, A − B K − L C,',
    Matrix.sub(regulated, Matrix.sub(L, correction).mmul(C)),
    'a replay drives the residual away by itself, so a plain chiSquare finds it and no watermark is needed',
  );
  // A cost over sets counts noise at its bounds, which is three times the variance of noise that fills them.
  return { ...loop, W, V, cut, sigma, meanExtraCost: 'errorRadius' in design ? extraCost / 3 : extraCost };
}

/** `ρ (I − ρ M)⁻¹ B`: the steady correlation of `z⁺ = M z + B s` with a signal `s` whose own decays as `ρᵏ`. */
export function carried(M: Matrix, B: Matrix, correlation: number): Matrix {
  return solve(Matrix.eye(M.rows).sub(Matrix.mul(M, correlation)), B).mul(correlation);
}

/** `H` such that the signal `d·s` costs `dᵀH d` a step. */
export function price({ inputWeight, crossWeight, regulated, B }: ReplayLoop, correlation: number): Matrix {
  return symmetrise(crossWeight.mmul(carried(regulated, B, correlation)))
    .mul(2)
    .add(inputWeight);
}

/** The steady `X = M X Mᵀ + source`, for an `M` that is known to be stable. */
export function settled(M: Matrix, source: Matrix): Matrix {
  const X = solveLyapunov(M, source);
  if (X === undefined) throw new ResiduaError('UNSTABLE', 'The loop under a replay is too near instability.');
  return X;
}

/** `U`, the covariance of `C ζ` for the signal `shape·s`. */
export function replaySpread({ B, C, cut }: ReplayLoop, shape: Matrix, correlation: number): Matrix {
  const push = B.mmul(shape);
  const lingering = symmetrise(cut.mmul(carried(cut, push, correlation)).mmul(push.transpose())).mul(2);
  return congruence(C, settled(cut, lingering.add(push.mmul(push.transpose()))));
}
