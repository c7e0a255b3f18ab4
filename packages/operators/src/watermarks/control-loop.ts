import { type CheckedModel, checkModel, describe, type Model, ResiduaError } from '@residua/core';
import {
  congruence,
  type MatrixLike,
  shapeOf,
  solveLyapunov,
  spectralRadius,
  toCovariance,
  toFitting,
} from '@residua/math';
import { Matrix } from 'ml-matrix';

/** The gains of a loop and the weights of its cost, as `designLqz` and `designLqg` return them. */
export interface LoopDesign {
  readonly K: MatrixLike;
  readonly L: MatrixLike;
  readonly Q: MatrixLike;
  readonly R: MatrixLike;
}

export interface ControlLoop extends CheckedModel {
  readonly K: Matrix;
  readonly L: Matrix;
  /** `A − B K`. */
  readonly regulated: Matrix;
  /** `A − L C`. */
  readonly observed: Matrix;
  /** `R + BᵀSB`, where `S` is the cost to go: the price of a white signal added to the input. */
  readonly inputWeight: Matrix;
  /** `BᵀS(A − B K) − R K`, which is 0 for the optimal gain. Otherwise a signal's colour changes its price. */
  readonly crossWeight: Matrix;
}

export function requireStable(name: string, M: Matrix, consequence: string): Matrix {
  const radius = spectralRadius(M);
  if (radius < 1 - 1e-9) return M;
  throw new ResiduaError('UNSTABLE', `${name} has spectral radius ${Number(radius.toPrecision(6))}: ${consequence}.`);
}

/** Checks a model and its gains as one stable loop. */
export function checkLoop(model: Model, design: LoopDesign): ControlLoop {
  const checked = checkModel(model);
  const { A, B, C } = checked;
  if (B.columns === 0) throw new ResiduaError('INVALID_MODEL', 'The model has no B: a watermark needs an input.');
  const lacking = (['K', 'L', 'Q', 'R'] as const).find(key => design?.[key] === undefined);
  if (lacking) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `The design ${design ? `is ${describe(design)} with no ${lacking}` : 'is missing'}: give the result of designLqz or designLqg, or { K, L, Q, R }.`,
    );
  }
  const because = (name: string, M: Matrix): string => `${name} is ${shapeOf(M)}: it needs the transpose's shape`;
  const K = toFitting('K', design.K, { rows: B.columns, columns: A.rows, because: because('B', B) });
  const L = toFitting('L', design.L, { rows: A.rows, columns: C.rows, because: because('C', C) });
  const [Q, R] = [toCovariance('Q', design.Q, A.rows, 'state'), toCovariance('R', design.R, B.columns, 'input')];
  const regulated = requireStable('A − B K', Matrix.sub(A, B.mmul(K)), 'the controller does not stabilise the plant');
  const observed = requireStable('The error matrix A − L C', Matrix.sub(A, L.mmul(C)), 'the estimate never settles');

  const S = solveLyapunov(regulated.transpose(), congruence(K.transpose(), R).add(Q));
  if (S === undefined) throw new ResiduaError('UNSTABLE', 'A − B K is too near instability for its cost to settle.');
  const inputWeight = congruence(B.transpose(), S).add(R);
  const crossWeight = B.transpose().mmul(S).mmul(regulated).sub(R.mmul(K));
  return { ...checked, K, L, regulated, observed, inputWeight, crossWeight };
}
