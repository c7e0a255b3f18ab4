import { Matrix } from 'ml-matrix';
import { bestGains, lqgUnknowns, withDual } from './coupled-riccati.js';
import { robustSearch } from './robust-gains.js';
import { noiseGain } from './second-moments.js';
import { scaleVariances, type UncertainSystem } from './uncertain-system.js';

const MOST_STEPS = 200;
const MOST_ROUNDS = 40;

/** Tolerating this many times what LQG does counts as tolerating anything. */
const UNBOUNDED = 1e9;

/**
 * The largest factor on the variances at which some compensator is mean-square stable. It finds the most robust gains
 * at the present factor, raises the factor to what they tolerate, and repeats: so the answer is always attained.
 */
export function largestFactor(given: UncertainSystem): number {
  // Stability depends on neither the weights nor the additive noise.
  const [states, inputs, outputs] = [given.A.rows, given.B.columns, given.C.rows].map(size => Matrix.eye(size));
  const system = { ...given, W: states, V: outputs };
  const weights = { Q: states, R: inputs };
  const nominal = withDual(scaleVariances(system, 0), weights);
  const start = lqgUnknowns(nominal);
  const first = 1 / noiseGain(system, bestGains(nominal, start));

  let factor = first;
  for (let step = 0; step < MOST_STEPS; step++) {
    if (!(factor < UNBOUNDED * first)) return Number.POSITIVE_INFINITY;
    const search = robustSearch(withDual(scaleVariances(system, factor), weights), start);
    let found = search.next().value;
    for (let round = 1; round < MOST_ROUNDS && found.drift > 1e-9 + 1e-3 * Math.abs(1 - found.growth); round++) {
      found = search.next().value;
    }
    const tolerated = 1 / noiseGain(system, found.gains);
    if (tolerated <= factor * (1 + 1e-6)) return Math.max(factor, tolerated);
    factor = tolerated;
  }
  return factor;
}
