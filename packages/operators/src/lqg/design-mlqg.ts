import { checkModel, type Model, ResiduaError } from '@residua/core';
import { isCertain, solveMlqg, type UncertainSystem, type WeightMatrices } from '@residua/math';
import { analyseLoop, type SteadyLoop } from './analyse-mean-square.js';
import { checkWeights, type LqgWeights, toSystem } from './check-loop.js';
import { type LqgDesign, lqgFor, toDesign } from './design-lqg.js';

function mlqgFor(system: UncertainSystem, weights: WeightMatrices): LqgDesign {
  const gains = solveMlqg(system, weights);
  return toDesign(gains, weights, analyseLoop(system, gains, weights));
}

/**
 * The compensator of least cost under the model's multiplicative noise; without any, it is LQG.
 * Fails with `NO_SOLUTION` where no compensator is mean-square stable.
 */
export function designMlqg(model: Model, weights: LqgWeights): LqgDesign<SteadyLoop> {
  const system = toSystem(checkModel(model));
  const design = (isCertain(system) ? lqgFor : mlqgFor)(system, checkWeights('designMlqg', system, weights));
  if (design.cost !== null) return design;
  throw new ResiduaError('NOT_CONVERGED', 'The best loop is too near mean-square instability to analyse.');
}
