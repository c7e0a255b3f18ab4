import { checkModel, ResiduaError } from '@residua/core';
import { addProduct, blockMatrix, type FlatMatrix, flatten, multiply, subtractProduct, toFitting } from '@residua/math';
import { Matrix } from 'ml-matrix';
import { requireStable } from './control-loop.js';
import { augmented, type ZonotopicWatermarkDesign } from './design-zonotopic-watermark.js';

/** The paper's second observer. Its centre is `[x̂; ê; −ξ]`: the known constant `ψ` cancels, so it is taken as 0. */
export interface SecondObserver {
  readonly states: number;
  readonly inputs: number;
  readonly outputs: number;
  /** `Ã − G C̃`, which its error obeys. */
  readonly errorDynamics: FlatMatrix;
  /** What a unit of error in each reading adds to its own error. */
  readonly readingEffects: number[][];
  /** Takes in a frame's prediction and residual. The result lacks only the part of the next input and prediction. */
  observe(centre: readonly number[], prediction: readonly number[], residual: readonly number[]): number[];
  /** Completes what `observe` returned, in place. */
  arrive(partial: number[], u: readonly number[], prediction: readonly number[]): number[];
}

/**
 * The paper assumes `u = −K c + ξ` and the steady gain. Whatever the loop really did instead is known, and is fed
 * to the centre: `B (u + K c − ξ)` to `x̂`, and `A c + B u + L r − c⁺` to `ê`. The error then keeps the paper's
 * equation under any set point, limit or filter gain; in the paper's own loop both terms are 0.
 */
export function secondObserver(design: ZonotopicWatermarkDesign): SecondObserver {
  if (design?.G === undefined || design.model === undefined) {
    throw new ResiduaError('INVALID_OPTION', 'Give the result of designZonotopicWatermark.');
  }
  const { A, B, C } = checkModel(design.model);
  const [n, m, p] = [A.rows, B.columns, C.rows];
  const fitting = (name: 'G' | 'K' | 'L' | 'M', rows: number, columns: number): Matrix =>
    toFitting(name, design[name], { rows, columns, because: "that does not fit the design's model" });
  const [G, K, L] = [fitting('G', 2 * n + m, p), fitting('K', m, n), fitting('L', n, p)];
  const { dynamics, sensing } = augmented({ A, B, C, K, L }, fitting('M', m, m));
  const errorDynamics = flatten(
    requireStable('The error matrix Ã − G C̃', dynamics.sub(G.mmul(sensing)), 'a healthy signal would grow'),
  );

  const stacked = (x: Matrix, e: Matrix): Matrix => blockMatrix([[x], [e], [new Matrix(m, x.columns)]]);
  const byResidual = stacked(new Matrix(n, p), L).add(G);
  const [fromPrediction, fromResidual, fromInput, fromNext] = [
    stacked(B.mmul(K), A).add(G.mmul(C)),
    byResidual,
    stacked(B, B),
    stacked(new Matrix(n, n), Matrix.eye(n)),
  ].map(flatten);

  return {
    states: n,
    inputs: m,
    outputs: p,
    errorDynamics,
    readingEffects: byResidual.transpose().to2DArray(),
    observe: (centre, prediction, residual) =>
      addProduct(addProduct(multiply(errorDynamics, centre), fromPrediction, prediction), fromResidual, residual),
    arrive: (partial, u, prediction) => subtractProduct(addProduct(partial, fromInput, u), fromNext, prediction),
  };
}
