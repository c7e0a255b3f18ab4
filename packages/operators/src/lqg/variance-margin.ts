import { checkModel, type Model, ResiduaError } from '@residua/core';
import { isCertain, largestFactor, noiseGain } from '@residua/math';
import { Matrix } from 'ml-matrix';
import { type CompensatorGains, checkGains, toSystem } from './check-loop.js';

/**
 * The factor by which all the model's multiplicative variances can grow before the loop under `gains` is mean-square
 * unstable. Without gains, it is the factor up to which `designMlqg` has a solution. It may be 0 or `Infinity`.
 */
export function varianceMargin(model: Model, gains?: CompensatorGains): number {
  const checked = checkModel(model);
  const system = toSystem(checked, { W: Matrix.eye(checked.A.rows), V: Matrix.eye(checked.C.rows) });
  if (isCertain(system)) {
    throw new ResiduaError(
      'INVALID_MODEL',
      'The model has no variance to scale: give a multiplicative term one above 0.',
    );
  }
  return gains === undefined ? largestFactor(system) : 1 / noiseGain(system, checkGains(system, gains));
}
