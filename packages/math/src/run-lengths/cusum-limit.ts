import { chiSquareTail } from '../distributions/chi-square.js';
import { findRoot } from '../equations/find-root.js';
import { longRunMean } from './markov-chain.js';

/** A CUSUM carries at most this many times its limit to the next step, so that an alarm ends soon after its cause. */
export const CUSUM_CEILING = 2;

/** `sum ← max(0, sum + χ² − drift)`. */
export interface ChiSquareCusum {
  readonly degrees: number;
  readonly drift: number;
  /** Whether an alarm sets the sum to 0, which makes the rate of alarms one over the run length. */
  readonly restarts: boolean;
}

/** Brook and Evans's chain, with each sum shared between its two nearest nodes so that the error is smooth in `cells`. */
function rateOnGrid({ degrees, drift, restarts }: ChiSquareCusum, limit: number, cells: number): number {
  const width = limit / cells;
  const top = restarts ? cells : CUSUM_CEILING * cells;
  // E max(0, χ² − x)
  const excess = (x: number): number => degrees * chiSquareTail(x, degrees + 2) - x * chiSquareTail(x, degrees);
  const excesses = Array.from({ length: 2 * top + 1 }, (_, i) => excess(drift + (i - top) * width));
  const risesPast = (nodes: number): number => (excesses[top + nodes] - excesses[top + nodes + 1]) / width;

  const alarms = Array.from({ length: top + 1 }, (_, i) => chiSquareTail(drift + limit - i * width, degrees));
  const P = alarms.map((alarm, i) => {
    const restart = restarts ? alarm : 0;
    return Float64Array.from(alarms, (_, j) => {
      const reaches = j === 0 ? 1 + restart : risesPast(j - 1 - i);
      return Math.max(0, reaches - (j === top ? restart : risesPast(j - i)));
    });
  });
  return longRunMean(P, alarms);
}

/** The limit that a healthy CUSUM passes at this share of its steps. */
export function cusumLimit(cusum: ChiSquareCusum, rate: number): number {
  const excess = (logLimit: number): number => {
    // Richardson's extrapolation from two grids.
    const [coarse, fine] = [48, 96].map(cells => rateOnGrid(cusum, Math.exp(logLimit), cells));
    return Math.log((fine * Math.cbrt(fine / coarse)) / rate);
  };
  const guess = Math.log(-Math.log(rate) * Math.sqrt(2 * cusum.degrees));
  return Math.exp(findRoot(excess, guess - 0.3, guess + 0.1, 1e-5));
}
