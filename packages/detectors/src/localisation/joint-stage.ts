import type { DesignedStage } from '@residua/core';
import { blockDiagonal, blockMatrix } from '@residua/math';
import { Matrix } from 'ml-matrix';

/**
 * A stage in terms of `s = [x; the line's prediction of x]`, both less their means: `y = C s + v`, and at the next
 * stage `s⁺ = F s + G v + w`. The prediction is part of the state because a reading that we lack may have moved it.
 */
export type JointStage = Record<'C' | 'V' | 'F' | 'G' | 'W', Matrix>;

/** The covariance of `s` for noise that reaches only `x`. */
export function onState(W: Matrix): Matrix {
  return blockDiagonal([W, new Matrix(W.rows, W.rows)]);
}

export function jointStage({ C, V, L }: DesignedStage, next: DesignedStage | undefined): JointStage {
  const n = C.columns;
  const sensors = { C: blockMatrix([[C, new Matrix(C.rows, n)]]), V };
  if (!next) return { ...sensors, F: new Matrix(0, 2 * n), G: new Matrix(0, C.rows), W: new Matrix(0, 0) };
  const push = next.B.mmul(next.K).neg();
  const fromEstimate = blockMatrix([[push], [Matrix.add(next.A, push)]]);
  const LC = L.mmul(C);
  const F = fromEstimate.mmul(blockMatrix([[LC, Matrix.eye(n).sub(LC)]]));
  F.add(blockDiagonal([next.A, new Matrix(next.A.rows, n)]));
  return { ...sensors, F, G: fromEstimate.mmul(L), W: onState(next.W) };
}
