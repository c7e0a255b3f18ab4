import { ResiduaError } from '@residua/core';
import {
  blockMatrix,
  congruence,
  covarianceRoot,
  covariationOf,
  type FlatMatrix,
  flatten,
  fromRows,
  isCertain,
  largestEntry,
  meanSquareRadius,
  processSpread,
  roundCoordinates,
  sensorSpread,
  solveLyapunov,
  spectralRadius,
  steadyCovariances,
  type UncertainSystem,
} from '@residua/math';
import { Matrix, QrDecomposition } from 'ml-matrix';
import { type CompensatorGains, checkEstimatorGain, checkGains } from './check-loop.js';

/**
 * An estimator with the multiplicative noise folded into `W` and `V`, at its steady size, and `P = cov(x − x̂)`.
 * Each covariance is held as a root `S` with `S Sᵀ` equal to it. A gap can make `L` unstable, and a covariance that
 * swells 10⁸-fold in one direction keeps few digits in the others, where its root keeps twice as many.
 */
export type SteadyEstimator = Readonly<Record<'A' | 'C' | 'L' | 'P' | 'rootW' | 'rootV' | 'rootP', Matrix>>;

/** What one frame's fields need, given the root of the covariance of the prediction's error. */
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

function withRoots({ A, C, L, W, V, P }: Record<'A' | 'C' | 'L' | 'W' | 'V' | 'P', Matrix>): SteadyEstimator {
  return { A, C, L, P, rootW: covarianceRoot(W), rootV: covarianceRoot(V), rootP: covarianceRoot(P) };
}

export function steadyEstimator(system: UncertainSystem, given: CompensatorGains): SteadyEstimator {
  const { A, C, W, V } = system;
  if (isCertain(system)) {
    // The error does not depend on the state, so K plays no part.
    const L = checkEstimatorGain(system, given?.L);
    const loop = Matrix.sub(A, L.mmul(C));
    const P = solveLyapunov(loop, congruence(L, V).add(W));
    if (P === undefined) throw unstable('The spectral radius of A − L C', spectralRadius(loop), 'choose another L');
    return withRoots({ A, C, L, W, V, P });
  }
  const gains = checkGains(system, given);
  const steady = steadyCovariances(system, gains);
  if (steady === undefined) {
    throw unstable('The mean-square radius', meanSquareRadius(system, gains), 'take the gains from designMlqg');
  }
  const [process, sensors] = [processSpread(system, gains.K, steady), sensorSpread(system, steady)];
  return withRoots({ A, C, L: gains.L, W: process.add(W), V: sensors.add(V), P: steady.error });
}

/** `present` has a 1 for each reading that came and a 0 for each that did not. */
export function correctionFor({ C, rootV }: SteadyEstimator, root: Matrix, present: number[]): Correction {
  const residual = blockMatrix([[C.mmul(root), rootV]]);
  const error = blockMatrix([[root, new Matrix(root.rows, C.rows)]]);
  // The readings, combined to be independent, each take their share off the error.
  const { generators, axes } = roundCoordinates(residual.clone().mulColumnVector(present).to2DArray());
  const gain = new Matrix(root.rows, C.rows);
  if (axes.length > 0) {
    const independent = fromRows(generators);
    const shares = error.mmul(independent.transpose());
    gain.add(shares.mmul(fromRows(axes)));
    error.sub(shares.mmul(independent));
  }
  const [covariance, residualCovariance] = [error, residual].map(own => covariationOf(own.to2DArray()));
  return { gain: flatten(gain), covariance, residualCovariance };
}

/** The root of the next prediction's error covariance. A missing reading's column of `L` does nothing. */
export function nextRoot({ A, C, L, rootW, rootV }: SteadyEstimator, root: Matrix, present: number[]): Matrix {
  const G = L.clone().mulRowVector(present);
  const wide = blockMatrix([[Matrix.sub(A, G.mmul(C)).mmul(root), G.mmul(rootV), rootW]]);
  if (largestEntry(wide) < 1e150) return new QrDecomposition(wide.transpose()).upperTriangularMatrix.transpose();
  throw new ResiduaError(
    'DIVERGED',
    'the covariance overflowed: L cannot hold the error with the readings that are left.',
  );
}
