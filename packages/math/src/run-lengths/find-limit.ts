import { ResiduaError } from '../residua-error.js';

/** The positive limit at which a falling `rateAt` equals `rate`: secants on its logarithm, which is nearly straight. */
export function findLimit(rateAt: (limit: number) => number, rate: number, guess: number): number {
  let [low, high] = [0, Number.POSITIVE_INFINITY];
  let before = { limit: Number.NaN, miss: Number.NaN };
  for (let step = 0, limit = guess; step < 100; step++) {
    const miss = Math.log(rateAt(limit) / rate);
    if (Math.abs(miss) < 1e-4 || high - low < 1e-7 * low) return limit;
    if (miss > 0) low = limit;
    else high = limit;
    const secant = limit - (miss * (limit - before.limit)) / (miss - before.miss);
    before = { limit, miss };
    if (step === 0) limit *= miss > 0 ? 1.1 : 0.9;
    else limit = secant > low && secant < Math.min(high, 8 * limit) ? secant : Math.min(2 * limit, (low + high) / 2);
  }
  throw new ResiduaError('NOT_CONVERGED', `No limit gives a false alarm in ${1 / rate} frames.`);
}
