import { ResiduaError } from '@residua/core';
import {
  congruence,
  type FlatMatrix,
  flatten,
  isCertain,
  largestEntry,
  meanSquareRadius,
  processSpread,
  sensorSpread,
  solveLyapunov,
  solveSemidefinite,
  spectralRadius,
  steadyCovariances,
  type UncertainSystem,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { type CompensatorGains, checkEstimatorGain, checkGains } from './check-loop.js';

/** An estimator with the multiplicative noise folded into `W` and `V`, at its steady size. `P` is `cov(x − x̂)`. */
export type SteadyEstimator = Readonly<Record<'A' | 'C' | 'L' | 'W' | 'V' | 'P', Matrix>>;

/** What one frame's fields need, given the covariance of the prediction's error. */
export interface Correction {
  /** The best step from the prediction to the estimate, `P Cᵀ Σr⁻¹`. */
  readonly gain: FlatMatrix;
  readonly covariance: number[][];
  readonly residualCovariance: number[][];
}

function unstable(what: string, radius: number, advice: string): ResiduaError {
  return new ResiduaError(
    'UNSTABLE',
    `${what} is ${Number(radius.toPrecision(6))}, so the residual has no steady covariance for a detector to use: ${advice}.`,
  );
}

export function steadyEstimator(system: UncertainSystem, given: CompensatorGains): SteadyEstimator {
  const { A, C, W, V } = system;
  if (isCertain(system)) {
    // The error does not depend on the state, so K plays no part.
    const L = checkEstimatorGain(system, given?.L);
    const loop = Matrix.sub(A, L.mmul(C));
    const P = solveLyapunov(loop, congruence(L, V).add(W));
    if (P === undefined) throw unstable('The spectral radius of A − L C', spectralRadius(loop), 'choose another L');
    return { A, C, L, W, V, P };
  }
  const gains = checkGains(system, given);
  const steady = steadyCovariances(system, gains);
  if (steady === undefined) {
    throw unstable('The mean-square radius', meanSquareRadius(system, gains), 'take the gains from designMlqg');
  }
  const [process, sensors] = [processSpread(system, gains.K, steady), sensorSpread(system, steady)];
  return { A, C, L: gains.L, W: process.add(W), V: sensors.add(V), P: steady.error };
}

/** `P ← (A − G C) P (A − G C)ᵀ + G V Gᵀ`. */
function afterGain(A: Matrix, G: Matrix, { C, V }: SteadyEstimator, P: Matrix): Matrix {
  return congruence(Matrix.sub(A, G.mmul(C)), P).add(congruence(G, V));
}

/** `present` has a 1 for each reading that came and a 0 for each that did not. */
export function correctionFor(estimator: SteadyEstimator, P: Matrix, present: number[]): Correction {
  const { C, V } = estimator;
  const S = congruence(C, P).add(V);
  const seen = S.clone().mulRowVector(present).mulColumnVector(present);
  const gain = solveSemidefinite(seen, C.mmul(P).mulColumnVector(present)).transpose();
  const covariance = afterGain(Matrix.eye(P.rows), gain, estimator, P).to2DArray();
  return { gain: flatten(gain), covariance, residualCovariance: S.to2DArray() };
}

/** The next prediction's error covariance. A missing reading's column of `L` does nothing. */
export function nextError(estimator: SteadyEstimator, P: Matrix, present: number[]): Matrix {
  const next = afterGain(estimator.A, estimator.L.clone().mulRowVector(present), estimator, P).add(estimator.W);
  if (largestEntry(next) < 1e300) return next;
  throw new ResiduaError(
    'DIVERGED',
    'the covariance overflowed: L cannot hold the error with the readings that are left.',
  );
}
