import { Matrix } from 'ml-matrix';
import { ResiduaError } from '../residua-error.js';
import { bestGains, lqgUnknowns, type Pair, type Unknowns, withDual } from './coupled-riccati.js';
import { descend } from './descend.js';
import { evaluate } from './policy.js';
import { robustSearch } from './robust-gains.js';
import { noiseGain } from './second-moments.js';
import { type GainMatrices, idleGains, scaleVariances, type UncertainSystem } from './uncertain-system.js';

const MOST_STEPS = 200;
const MOST_DESCENTS = 60;
const PRECISION = 1e-6;

/** The problem has local optima. Timid and bold LQG gains, from these weights on the state, lead to different ones. */
const OTHER_WEIGHTS = [1e-4, 1e4];

/** Gains, and the factor on the variances up to which they are mean-square stabilising. */
interface Tolerant {
  readonly gains: GainMatrices;
  readonly factor: number;
}

const rated = (system: UncertainSystem, gains: GainMatrices): Tolerant => ({
  gains,
  factor: 1 / noiseGain(system, gains),
});

const better = (a: Tolerant, b: Tolerant): Tolerant => (b.factor > a.factor ? b : a);

/** Stability depends on neither the weights nor the additive noise, so any will do. */
function pairAt(system: UncertainSystem, factor: number, weight = 1): Pair {
  const [states, inputs, outputs] = [system.A.rows, system.B.columns, system.C.rows].map(size => Matrix.eye(size));
  states.mul(weight);
  return withDual({ ...scaleVariances(system, factor), W: states, V: outputs }, { Q: states, R: inputs });
}

/**
 * The cost is a barrier at the edge of stability, so the gains of least cost at one factor tolerate a larger one.
 * This follows them as the factor rises. It is slower than the power iteration, but cannot cycle.
 */
function* alongLeastCost(system: UncertainSystem, start: Tolerant): Generator<Tolerant, void> {
  let [best, latest, factor] = [start, start, start.factor / 2];
  for (let step = 0; step < MOST_DESCENTS && latest.factor > factor * (1 + PRECISION); step++) {
    const pair = pairAt(system, factor);
    const policy = evaluate(pair, latest.gains);
    if (policy === undefined) break;
    latest = rated(system, descend(pair, policy, 1e-6, 200).policy.gains);
    best = better(best, latest);
    yield best;
    factor += 0.8 * (latest.factor - factor);
  }
}

/** Finds the most robust gains at the present factor, raises the factor to what they tolerate, and repeats. */
function* alongLeastRadius(
  system: UncertainSystem,
  start: Unknowns,
  known: Tolerant,
): Generator<Tolerant, { best: Tolerant; settled: boolean }> {
  let best = known;
  for (let step = 0, rising = true; rising && step < MOST_STEPS; step++) {
    const { factor } = best;
    for (const { gains, growth, drift } of robustSearch(pairAt(system, factor), start)) {
      best = better(best, rated(system, gains));
      yield best;
      rising = best.factor > factor * (1 + PRECISION + 10 * drift);
      if (!rising && drift < 1e-8) return { best, settled: growth > 1 - 10 * PRECISION };
      if (rising) break;
    }
  }
  return { best, settled: false };
}

/** A start that the units of the model put out of reach is only one try fewer. */
function* otherStarts(system: UncertainSystem): Generator<Unknowns> {
  for (const weight of OTHER_WEIGHTS) {
    try {
      yield lqgUnknowns(pairAt(system, 0, weight));
    } catch (error) {
      if (!(error instanceof ResiduaError)) throw error;
    }
  }
}

/**
 * Gains that tolerate more and more. The steps do not depend on the scale of the variances, so a design can reach
 * whatever a margin has promised.
 */
export function* moreTolerant(system: UncertainSystem): Generator<Tolerant, void> {
  const nominal = pairAt(system, 0);
  const usual = lqgUnknowns(nominal);
  const first = better(rated(system, idleGains(system)), rated(system, bestGains(nominal, usual)));
  yield first;
  let { best, settled } = yield* alongLeastRadius(system, usual, first);
  for (const start of otherStarts(system)) {
    const found = yield* alongLeastRadius(system, start, best);
    if (found.best.factor > best.factor * (1 + PRECISION)) settled = found.settled;
    best = found.best;
  }
  // The power iteration cycles where two modes of the second moment tie, and creeps where the best gains are huge.
  if (!settled) yield* alongLeastCost(system, best);
}
