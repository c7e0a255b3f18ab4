import { ResiduaError } from '../residua-error.js';

const MOST_STEPS = 300;
const MOST_WIDENINGS = 12;

/**
 * Where a falling function crosses zero. If that is not between `low` and `high`, they move out in growing strides.
 * Regula falsi with the Illinois rule, and bisection whenever that stalls. The answer is on the side of `high`.
 */
export function findRoot(falling: (x: number) => number, low: number, high: number, tolerance: number): number {
  let [atLow, atHigh] = [falling(low), falling(high)];
  for (let step = 0, stride = high - low; !(atLow > 0) || atHigh > 0; step++, stride *= 2) {
    if (step === MOST_WIDENINGS) throw new ResiduaError('NOT_CONVERGED', 'The search for a limit found none.');
    if (atHigh > 0) [low, atLow, high, atHigh] = [high, atHigh, high + stride, falling(high + stride)];
    else [low, atLow, high, atHigh] = [low - stride, falling(low - stride), low, atLow];
  }
  let [lastSide, widthBefore] = [0, Number.POSITIVE_INFINITY];
  for (let step = 1; step <= MOST_STEPS && high - low > tolerance; step++) {
    const width = high - low;
    const stalled = step % 4 === 0 && width > widthBefore / 4;
    if (step % 4 === 0) widthBefore = width;
    const share = atLow / (atLow - atHigh);
    const guess = low + width * (stalled || !(share > 0 && share <= 1) ? 0.5 : share);
    // Staying off the ends lets the far one close in as soon as the near one is right.
    const x = Math.min(Math.max(guess, low + tolerance / 2), high - tolerance / 2);
    const value = falling(x);
    if (value > 0) {
      if (lastSide > 0) atHigh /= 2;
      [low, atLow, lastSide] = [x, value, 1];
    } else {
      if (lastSide < 0) atLow /= 2;
      [high, atHigh, lastSide] = [x, value, -1];
    }
  }
  return high;
}
