import { Matrix } from 'ml-matrix';
import { bestGains, lqgUnknowns, withDual } from './coupled-riccati.js';
import { type RobustSearch, robustSearch } from './robust-gains.js';
import { noiseGain } from './second-moments.js';
import { idleGains, scaleVariances, type UncertainSystem } from './uncertain-system.js';

const MOST_STEPS = 200;
const MOST_ROUNDS = 100;

/** Tolerating this many times what the first robust gains do counts as tolerating anything. */
const UNBOUNDED = 1e6;

/** What the gains of a search at `factor` tolerate, once they have settled or are clearly better than that. */
function improvedFactor(system: UncertainSystem, factor: number, search: Iterator<RobustSearch, never>): number {
  let best = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { gains, drift } = search.next().value;
    best = Math.max(best, 1 / noiseGain(system, gains));
    if (drift < 1e-8 || best > factor * (1 + 10 * drift)) break;
  }
  return best;
}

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
  const first = 1 / Math.min(noiseGain(system, bestGains(nominal, start)), noiseGain(system, idleGains(system)));

  let [factor, ceiling] = [first, Number.POSITIVE_INFINITY];
  for (let step = 0; step < MOST_STEPS; step++) {
    if (!(factor < ceiling)) return Number.POSITIVE_INFINITY;
    const tolerated = improvedFactor(
      system,
      factor,
      robustSearch(withDual(scaleVariances(system, factor), weights), start),
    );
    if (tolerated <= factor * (1 + 1e-6)) return Math.max(factor, tolerated);
    factor = tolerated;
    if (step === 0) ceiling = UNBOUNDED * factor;
  }
  return factor;
}
