import { checkModel, type Model } from '@residua/core';
import {
  type GainMatrices,
  type LoopCovariances,
  meanSquareRadius,
  residualSpread,
  steadyCost,
  steadyCovariances,
  type UncertainSystem,
  type WeightMatrices,
} from '@residua/math';
import { type CompensatorGains, checkGains, checkWeights, type LqgWeights, toSystem } from './check-loop.js';

/** What a mean-square stable loop settles to. */
export interface SteadyLoop {
  /** The factor by which the second moment grows at each step, in the long run. Below 1 is stable. */
  readonly meanSquareRadius: number;
  /** The covariance of `y − C x̂`. */
  readonly residualCovariance: number[][];
  /** The covariance of the prediction's error `x − x̂`. */
  readonly errorCovariance: number[][];
  readonly stateCovariance: number[][];
  /** The mean cost of a step. */
  readonly cost: number;
}

/** A loop that is not mean-square stable has a radius and nothing else. */
export type MeanSquareAnalysis =
  | SteadyLoop
  | (Pick<SteadyLoop, 'meanSquareRadius'> & Readonly<Record<Exclude<keyof SteadyLoop, 'meanSquareRadius'>, null>>);

/** The analysis for checked matrices. `known` spares solving for covariances that a design already has. */
export function analyseLoop(
  system: UncertainSystem,
  gains: GainMatrices,
  weights: WeightMatrices,
  known?: LoopCovariances,
): MeanSquareAnalysis {
  const radius = meanSquareRadius(system, gains);
  const steady = radius < 1 ? (known ?? steadyCovariances(system, gains)) : undefined;
  if (steady === undefined) {
    return {
      meanSquareRadius: radius,
      residualCovariance: null,
      errorCovariance: null,
      stateCovariance: null,
      cost: null,
    };
  }
  return {
    meanSquareRadius: radius,
    residualCovariance: residualSpread(system, steady).to2DArray(),
    errorCovariance: steady.error.to2DArray(),
    stateCovariance: steady.state.to2DArray(),
    cost: steadyCost(weights, gains.K, steady),
  };
}

/** The stability, steady covariances and cost of a model under any gains. The weights are by default a design's own, or 1. */
export function analyseMeanSquare(
  model: Model,
  gains: CompensatorGains & Partial<LqgWeights>,
  weights: LqgWeights = { Q: gains?.Q ?? 1, R: gains?.R ?? 1 },
): MeanSquareAnalysis {
  const system = toSystem(checkModel(model));
  return analyseLoop(system, checkGains(system, gains), checkWeights('analyseMeanSquare', system, weights));
}
