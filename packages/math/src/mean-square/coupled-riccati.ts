import { Matrix } from 'ml-matrix';
import { filterRiccati, regulatorRiccati } from '../equations/dare.js';
import { solveLyapunov } from '../equations/dlyap.js';
import { congruence, solveSemidefinite } from '../matrices/symmetric.js';
import { ResiduaError } from '../residua-error.js';
import {
  dualGains,
  dualSystem,
  type GainMatrices,
  type LoopCovariances,
  processSpread,
  residualSpread,
  sensorSpread,
  type UncertainSystem,
  type WeightMatrices,
} from './uncertain-system.js';

/**
 * The unknowns of the four coupled equations. The two for control are the two for estimation on the dual system, so
 * each pair is held as covariances: `P₃, P₄` for the system and `P₁, P₂` for its dual.
 */
export type Unknowns = readonly [estimation: LoopCovariances, control: LoopCovariances];

/** A system and its dual. */
export type Pair = readonly [system: UncertainSystem, dual: UncertainSystem];

export function withDual(system: UncertainSystem, weights: WeightMatrices): Pair {
  return [system, dualSystem(system, weights)];
}

/** The best prediction is uncorrelated with its error. */
function orthogonal(error: Matrix, prediction: Matrix): LoopCovariances {
  return { error, prediction, state: Matrix.add(error, prediction) };
}

/** The covariances under the best `L`, for a system without multiplicative noise. */
export function nominalCovariances(
  { A, B, C, V }: UncertainSystem,
  { K, L }: GainMatrices,
  error: Matrix,
): LoopCovariances {
  const prediction = solveLyapunov(Matrix.sub(A, B.mmul(K)), congruence(L, congruence(C, error).add(V)));
  if (prediction === undefined) throw new ResiduaError('UNSTABLE', 'A − B K is too near instability to analyse.');
  return orthogonal(error, prediction);
}

/** The two separate Riccati equations of LQG. */
export function solveLqg(
  { A, B, C, W, V }: UncertainSystem,
  { Q, R }: WeightMatrices,
): GainMatrices & Record<'X' | 'P', Matrix> {
  return { ...regulatorRiccati(A, B, Q, R), ...filterRiccati(A, C, W, V) };
}

/** The solution with every variance at zero, from which the iteration starts. */
export function lqgUnknowns([system, dual]: Pair): Unknowns {
  const lqg = solveLqg(system, { Q: dual.W, R: dual.V });
  return [nominalCovariances(system, lqg, lqg.P), nominalCovariances(dual, dualGains(lqg), lqg.X)];
}

/** `L = A P₃ Cᵀ (V + C P₃ Cᵀ + 𝒞(P₃ + P₄))⁻¹`, transposed. */
function transposedGain(system: UncertainSystem, covariances: LoopCovariances): Matrix {
  const { A, C } = system;
  return solveSemidefinite(residualSpread(system, covariances), C.mmul(covariances.error).mmul(A.transpose()));
}

export function bestGains([system, dual]: Pair, [estimation, control]: Unknowns): GainMatrices {
  return { K: transposedGain(dual, control), L: transposedGain(system, estimation).transpose() };
}

/**
 * `P₃ ← (A − L C) P₃ (A − L C)ᵀ + W + 𝒜(P₃ + P₄) + ℬ(K P₄ Kᵀ) + L (V + 𝒞(P₃ + P₄)) Lᵀ` and
 * `P₄ ← (A − B K) P₄ (A − B K)ᵀ + L Σr Lᵀ`. In this form nothing is subtracted, so both stay positive semidefinite.
 */
function advanceHalf(system: UncertainSystem, { K, L }: GainMatrices, covariances: LoopCovariances): LoopCovariances {
  const { A, B, C, W, V } = system;
  const sensors = sensorSpread(system, covariances).add(V);
  const process = processSpread(system, K, covariances).add(W);
  const residual = congruence(C, covariances.error).add(sensors);
  return orthogonal(
    congruence(Matrix.sub(A, L.mmul(C)), covariances.error)
      .add(process)
      .add(congruence(L, sensors)),
    congruence(Matrix.sub(A, B.mmul(K)), covariances.prediction).add(congruence(L, residual)),
  );
}

/** One sweep of the four equations. */
export function sweep(pair: Pair, unknowns: Unknowns): Unknowns {
  const gains = bestGains(pair, unknowns);
  return [advanceHalf(pair[0], gains, unknowns[0]), advanceHalf(pair[1], dualGains(gains), unknowns[1])];
}
