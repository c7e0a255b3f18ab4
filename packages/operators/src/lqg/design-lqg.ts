import { checkModel, type Model } from '@residua/core';
import {
  type GainMatrices,
  isCertain,
  nominalCovariances,
  solveLqg,
  type UncertainSystem,
  type WeightMatrices,
} from '@residua/math';
import { analyseLoop, type MeanSquareAnalysis } from './analyse-mean-square.js';
import { checkWeights, type LqgWeights, toSystem } from './check-loop.js';

/** The gains for `stateFeedback` and `fixedGainFilter`, and how the loop behaves under them. */
export type LqgDesign<Analysis extends MeanSquareAnalysis = MeanSquareAnalysis> = Analysis & {
  /** `u = −K x̂`. */
  readonly K: number[][];
  /** `x̂⁺ = A x̂ + B u + L (y − C x̂)`. */
  readonly L: number[][];
  /** The weights that it was designed for. */
  readonly Q: number[][];
  readonly R: number[][];
};

export function toDesign({ K, L }: GainMatrices, { Q, R }: WeightMatrices, analysis: MeanSquareAnalysis): LqgDesign {
  return { K: K.to2DArray(), L: L.to2DArray(), ...analysis, Q: Q.to2DArray(), R: R.to2DArray() };
}

/** `designLqg` for checked matrices. */
export function lqgFor(system: UncertainSystem, weights: WeightMatrices): LqgDesign {
  const lqg = solveLqg(system, weights);
  const known = isCertain(system) ? nominalCovariances(system, lqg, lqg.P) : undefined;
  return toDesign(lqg, weights, analyseLoop(system, lqg, weights, known));
}

/**
 * The linear-quadratic-Gaussian compensator. Its gains ignore multiplicative noise, but its analysis does not:
 * where that noise makes the loop mean-square unstable, the covariances and the cost are null.
 */
export function designLqg(model: Model, weights: LqgWeights): LqgDesign {
  const system = toSystem(checkModel(model));
  return lqgFor(system, checkWeights('designLqg', system, weights));
}
