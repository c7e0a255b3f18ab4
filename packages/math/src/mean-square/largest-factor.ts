import { ResiduaError } from '../residua-error.js';
import { moreTolerant } from './tolerant-gains.js';
import type { GainMatrices, UncertainSystem } from './uncertain-system.js';

/** Tolerating this many times what the first robust gains do counts as tolerating anything. */
const UNBOUNDED = 1e6;

/** The largest factor on the variances at which a compensator was found that is mean-square stable. */
export function largestFactor(system: UncertainSystem): number {
  let [largest, ceiling] = [0, Number.POSITIVE_INFINITY];
  for (const { factor } of moreTolerant(system)) {
    if (!(factor < ceiling)) return Number.POSITIVE_INFINITY;
    if (largest > 0 && factor > largest && ceiling === Number.POSITIVE_INFINITY) ceiling = UNBOUNDED * factor;
    largest = factor;
  }
  return largest;
}

/** Gains that are mean-square stabilising, or an error that says how far the best ones fall short. */
export function stabilisingGains(system: UncertainSystem): GainMatrices {
  let largest = 0;
  for (const { gains, factor } of moreTolerant(system)) {
    if (factor > 1) return gains;
    largest = factor;
  }
  const digits = 3 + Math.max(0, Math.floor(-Math.log10(1 - largest + Number.EPSILON)));
  throw new ResiduaError(
    'NO_SOLUTION',
    'No compensator is mean-square stable at these variances: ' +
      `the most robust one tolerates ${Number(largest.toPrecision(digits))} times them.`,
  );
}
