import { Matrix } from 'ml-matrix';
import { solveSemidefinite } from '../matrices/symmetric.js';
import type { Pair } from './coupled-riccati.js';
import { type SteadyCovariances, steadyCost, steadyCovariances } from './second-moments.js';
import { dualGains, type GainMatrices, residualSpread, type UncertainSystem } from './uncertain-system.js';

/** Stabilising gains, with what the system and its dual settle to under them. */
export interface Policy {
  readonly gains: GainMatrices;
  readonly unknowns: readonly [estimation: SteadyCovariances, control: SteadyCovariances];
  readonly cost: number;
}

/** Undefined where the gains are not mean-square stabilising. */
export function evaluate([system, dual]: Pair, gains: GainMatrices): Policy | undefined {
  const estimation = steadyCovariances(system, gains);
  const control = estimation && steadyCovariances(dual, dualGains(gains));
  if (!estimation || !control) return undefined;
  return { gains, unknowns: [estimation, control], cost: steadyCost({ Q: dual.W, R: dual.V }, gains.K, estimation) };
}

type Half = (system: UncertainSystem, gains: GainMatrices, own: SteadyCovariances, other: SteadyCovariances) => Matrix;

/** What `half` gives for `L`, and by duality for `K`. */
function bothHalves(
  [system, dual]: Pair,
  { unknowns: [own, other] }: Policy,
  gains: GainMatrices,
  half: Half,
): GainMatrices {
  return { K: half(dual, dualGains(gains), other, own).transpose(), L: half(system, gains, own, other) };
}

/** The derivative of the cost by each gain. The terms in `cross` vanish at the best gains, and only there. */
export function costSlope(pair: Pair, policy: Policy): GainMatrices {
  return bothHalves(pair, policy, policy.gains, (system, { K, L }, own, other) => {
    const { A, B, C } = system;
    const ahead = A.mmul(own.error).mmul(C.transpose());
    const carried = Matrix.sub(A, B.mmul(K)).mmul(own.cross).mmul(C.transpose()).add(ahead);
    const miss = L.mmul(residualSpread(system, own)).sub(ahead);
    return other.prediction.mmul(miss).sub(other.cross.mmul(carried)).mul(2);
  });
}

/** Keeps steps short along the states that the compensator hardly uses. */
const LEAST_CURVATURE = 1e-4;

/** A slope over the curvature that the cost would have if the covariances stayed put. It is free of units. */
export function overCurvature(pair: Pair, policy: Policy, slope: GainMatrices): GainMatrices {
  return bothHalves(pair, policy, slope, (system, { L }, own, other) => {
    const weight = Matrix.mul(other.state, LEAST_CURVATURE).add(other.prediction).mul(2);
    return solveSemidefinite(weight, solveSemidefinite(residualSpread(system, own), L.transpose()).transpose());
  });
}
