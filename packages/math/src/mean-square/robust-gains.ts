import { Matrix } from 'ml-matrix';
import { bestGains, type Pair, sweep, type Unknowns } from './coupled-riccati.js';
import type { GainMatrices, LoopCovariances } from './uncertain-system.js';

/** How far the unknowns are held above the LQG solution, which makes the weights and the additive noise negligible. */
const DOMINANCE = 1e10;
const SWEEPS_A_ROUND = 50;
const MOST_ROUNDS = 40;

/** The state of the search for the gains with the least mean-square radius. */
export interface RobustSearch {
  readonly gains: GainMatrices;
  /** The unknowns' growth in a sweep, which tends to that radius. */
  readonly growth: number;
  /** The range of the growth over the last round. */
  readonly drift: number;
}

/** A `share` of the way between two sets of covariances, each first scaled so that the state's has the trace `size`. */
function mixed(from: LoopCovariances, to: LoopCovariances, share: number, size: number): LoopCovariances {
  const [kept, taken] = [(1 - share) / (from.state.trace() || 1), share / (to.state.trace() || 1)];
  const mix = (name: keyof LoopCovariances): Matrix =>
    Matrix.mul(from[name], size * kept).add(Matrix.mul(to[name], size * taken));
  return { error: mix('error'), prediction: mix('prediction'), state: mix('state') };
}

/** A definite start reaches the modes that the weights or the noise leave out. */
function definite(start: LoopCovariances, size: number): LoopCovariances {
  const pad = Matrix.diag(start.state.diag().map(entry => entry || start.state.trace() || 1));
  return mixed(start, { error: pad, prediction: Matrix.mul(pad, 0), state: pad }, 1e-3, size);
}

/**
 * De Koning's test of compensatability: the coupled equations without their constant terms, as a power iteration.
 * Unlike the full equations, it converges no more slowly at the edge of what can be stabilised.
 */
export function* robustSearch(pair: Pair, start: Unknowns): Generator<RobustSearch, void> {
  const sizes = start.map(({ state }) => DOMINANCE * state.trace() || 1);
  let unknowns: Unknowns = [definite(start[0], sizes[0]), definite(start[1], sizes[1])];
  // Full steps can cycle through gains that work only in turn. Steps shorten for as long as the growth swings.
  let [share, driftBefore] = [0.5, Number.POSITIVE_INFINITY];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const growths: number[] = [];
    for (let step = 0; step < SWEEPS_A_ROUND; step++) {
      const next = sweep(pair, unknowns);
      growths.push(next[0].state.trace() / unknowns[0].state.trace());
      unknowns = [mixed(unknowns[0], next[0], share, sizes[0]), mixed(unknowns[1], next[1], share, sizes[1])];
    }
    const drift = Math.max(...growths) - Math.min(...growths);
    yield { gains: bestGains(pair, unknowns), growth: growths[SWEEPS_A_ROUND - 1], drift };
    const swings = growths.filter((growth, i) => (growth - growths[i - 1]) * (growths[i + 1] - growth) < 0).length;
    if (swings > 2 && drift > driftBefore / 2) share = Math.max(share / 2, 1 / 64);
    driftBefore = drift;
  }
}
