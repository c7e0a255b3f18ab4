import { logGamma } from '../distributions/gamma.js';
import { ResiduaError } from '../residua-error.js';

/**
 * The rate to aim at on `count` independent samples, so that the real rate is below `rate` with this `confidence`.
 *
 * A limit set from the samples' own moments for a rate below `(r + 1) / count` leaves at most `r` of them above it.
 * Were its real rate above `rate`, so few would have the chance `P(Binomial(count, rate) ≤ r)` at most, whatever the law.
 */
export function rateWithMargin(rate: number, count: number, confidence: number): number {
  const mean = count * rate;
  // The terms further below the mean add up to less than 1e-31.
  let above = Math.max(0, Math.floor(mean - 12 * Math.sqrt(mean)));
  const ways = logGamma(count + 1) - logGamma(above + 1) - logGamma(count - above + 1);
  let logTerm = ways + above * Math.log(rate) + (count - above) * Math.log1p(-rate);
  for (let chance = Math.exp(logTerm); chance <= 1 - confidence && above < mean; chance += Math.exp(logTerm)) {
    logTerm += Math.log(((count - above) * rate) / ((above + 1) * (1 - rate)));
    above++;
  }
  if (above === 0) {
    const needed = Math.ceil(Math.log1p(-confidence) / Math.log1p(-rate));
    throw new ResiduaError(
      'TOO_FEW_ROWS',
      `${count} samples cannot vouch for a false-alarm rate of ${rate} with confidence ${confidence}: it takes ${needed}.`,
    );
  }
  return Math.min(rate, (above - 1e-3) / count);
}
