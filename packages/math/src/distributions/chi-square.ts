import { requireFinite, requirePositive, requireProbability } from '../checks/options.js';
import { ResiduaError } from '../residua-error.js';
import { logGammaTail, logGammaWeight } from './gamma.js';

const MOST_DEGREES = 1e9;

function shapeFor(degrees: number): number {
  if (requirePositive('degrees', degrees) > MOST_DEGREES) {
    throw new ResiduaError('LIMIT_EXCEEDED', `degrees is ${degrees}: the limit is ${MOST_DEGREES}.`);
  }
  return degrees / 2;
}

/** `P(X > x)` for a chi-square `X`, with full relative accuracy far into the tail. */
export function chiSquareTail(x: number, degrees: number): number {
  if (x !== Number.POSITIVE_INFINITY) requireFinite('x', x);
  return Math.exp(logGammaTail(shapeFor(degrees), x / 2));
}

/** The `x` at which the log of the tail is `target`. */
function quantile(degrees: number, target: number): number {
  const a = shapeFor(degrees);

  // Newton's method on the log of the tail, which is nearly straight, inside a bracket that only shrinks.
  let low = 0;
  let high = a + Math.sqrt(-2 * a * target) - target;
  let x = high;
  for (let step = 0; step < 1100; step++) {
    const tail = logGammaTail(a, x);
    if (tail > target) low = x;
    else high = x;
    const next = x + (tail - target) * x * Math.exp(tail - logGammaWeight(a, x));
    if (Math.abs(next - x) <= 1e-14 * x || high - low <= 1e-14 * high) break;
    x = next > low && next < high ? next : (low + high) / 2;
  }
  return 2 * x;
}

/** The limit that a chi-square variable passes with probability `falseAlarmRate`: its upper quantile. */
export function chiSquareThreshold(degrees: number, falseAlarmRate: number): number {
  return quantile(degrees, Math.log(requireProbability('falseAlarmRate', falseAlarmRate)));
}

/** The limit that a chi-square variable stays below with probability `falseAlarmRate`: its lower quantile. */
export function chiSquareFloor(degrees: number, falseAlarmRate: number): number {
  return quantile(degrees, Math.log1p(-requireProbability('falseAlarmRate', falseAlarmRate)));
}

/** The `z` with `P(Z > z) = probability` for a standard Gaussian `Z`. */
export function gaussianThreshold(probability: number): number {
  if (probability === 0.5) return 0;
  const z = Math.sqrt(chiSquareThreshold(1, 2 * Math.min(probability, 1 - probability)));
  return probability < 0.5 ? z : -z;
}
