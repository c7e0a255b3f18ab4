import { Matrix } from 'ml-matrix';
import { ResiduaError } from '../residua-error.js';
import { bestGains, type Pair, sweep, type Unknowns } from './coupled-riccati.js';
import { noiseGain } from './second-moments.js';
import type { GainMatrices, LoopCovariances } from './uncertain-system.js';

/** How far the unknowns are held above the LQG solution, which makes the weights and the additive noise negligible. */
const DOMINANCE = 1e10;
const SWEEPS_A_ROUND = 50;
const MOST_ROUNDS = 200;

/** The state of the search for the gains with the least mean-square radius. */
export interface RobustSearch {
  readonly gains: GainMatrices;
  /** The unknowns' growth in a sweep, which tends to that radius. */
  readonly growth: number;
  /** By how much the growth changed in the last round. */
  readonly drift: number;
}

function resized({ error, prediction, state }: LoopCovariances, size: number): LoopCovariances {
  const factor = size / state.trace() || 1;
  return {
    error: Matrix.mul(error, factor),
    prediction: Matrix.mul(prediction, factor),
    state: Matrix.mul(state, factor),
  };
}

/**
 * De Koning's test of compensatability: the coupled equations without their constant terms, as a power iteration.
 * Unlike the full equations, it converges no more slowly at the edge of what can be stabilised.
 */
export function* robustSearch(pair: Pair, start: Unknowns): Generator<RobustSearch, never> {
  const sizes = start.map(({ state }) => DOMINANCE * state.trace() || 1);
  // A definite start reaches the modes that the weights or the noise leave out.
  const definite = ({ error, prediction, state }: LoopCovariances): LoopCovariances => {
    const pad = Matrix.diag(state.diag().map(entry => 1e-3 * (entry || state.trace() || 1)));
    return { error: Matrix.add(error, pad), prediction, state: Matrix.add(state, pad) };
  };
  let unknowns: Unknowns = [definite(start[0]), definite(start[1])];
  let before = Number.POSITIVE_INFINITY;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let logGrowth = 0;
    for (let step = 0; step < SWEEPS_A_ROUND; step++) {
      unknowns = sweep(pair, [resized(unknowns[0], sizes[0]), resized(unknowns[1], sizes[1])]);
      logGrowth += Math.log(unknowns[0].state.trace() / sizes[0]);
    }
    const growth = Math.exp(logGrowth / SWEEPS_A_ROUND);
    yield { gains: bestGains(pair, unknowns), growth, drift: Math.abs(growth - before) };
    before = growth;
  }
  throw new ResiduaError(
    'NOT_CONVERGED',
    'The variances are too near the most that can be stabilised to tell whether a compensator exists: lower them a little.',
  );
}

/** Gains that are mean-square stabilising, or an error that says how far the best ones fall short. */
export function stabilisingGains(pair: Pair, start: Unknowns): GainMatrices {
  const search = robustSearch(pair, start);
  for (;;) {
    const { gains, growth, drift } = search.next().value;
    if (noiseGain(pair[0], gains) < 1) return gains;
    if (growth - 1 > 1e-8 + 1000 * drift) {
      const radius = Number((growth - 1).toPrecision(3)) + 1;
      throw new ResiduaError(
        'NO_SOLUTION',
        `No compensator is mean-square stable at these variances: the least radius within reach is ${Number(radius.toPrecision(12))}. ` +
          'varianceMargin(model) gives the factor by which they must shrink.',
      );
    }
  }
}
