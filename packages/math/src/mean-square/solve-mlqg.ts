import { Matrix } from 'ml-matrix';
import { dot } from '../kernels/flat-matrix.js';
import { largestEntry, relativeSize } from '../matrices/norms.js';
import { ResiduaError } from '../residua-error.js';
import { bestGains, lqgUnknowns, type Pair, sweep, type Unknowns, withDual } from './coupled-riccati.js';
import { descend } from './descend.js';
import { stabilisingGains } from './largest-factor.js';
import { evaluate, type Policy } from './policy.js';
import { noiseGain } from './second-moments.js';
import type { GainMatrices, UncertainSystem, WeightMatrices } from './uncertain-system.js';

const MOST_SWEEPS = 600;
const MOST_POLICY_STEPS = 300;
const MOST_DESCENT_STEPS = 1000;

/** Under gains in the thousands, rounding can hide a saving of this share of the cost. */
const ROUNDED_COST = 1e-5;

function change(after: Unknowns, before: Unknowns): number {
  const sizes = after.flatMap((half, i) =>
    (['error', 'state'] as const).map(part => relativeSize(Matrix.sub(half[part], before[i][part]), half[part], 1e-14)),
  );
  return Math.max(...sizes);
}

/** Sweeps the equations until they settle, or it is plain that they are slow or growing. */
function iterate(pair: Pair, start: Unknowns): { unknowns: Unknowns; settled: boolean } {
  let unknowns = start;
  for (let step = 0; step < MOST_SWEEPS; step++) {
    const next = sweep(pair, unknowns);
    if (next.some((half, i) => !(largestEntry(half.state) <= 1e12 * largestEntry(start[i].state)))) break;
    if (change(next, unknowns) < 1e-13) return { unknowns: next, settled: true };
    unknowns = next;
  }
  return { unknowns, settled: false };
}

/** The way from some gains to the best ones for their steady state, with each gain measured against its own size. */
function relativeMove(from: GainMatrices, to: GainMatrices): number[] {
  return (['K', 'L'] as const).flatMap(name =>
    Matrix.sub(to[name], from[name])
      .div(largestEntry(to[name]) || 1)
      .to1DArray(),
  );
}

function between(from: GainMatrices, to: GainMatrices, share: number): GainMatrices {
  const part = (name: 'K' | 'L'): Matrix => Matrix.sub(to[name], from[name]).mul(share).add(from[name]);
  return { K: part('K'), L: part('L') };
}

/** Policy iteration. Each step jumps to the steady state of its gains, so a radius near 1 does not slow it. */
function improve(pair: Pair, first: Policy): GainMatrices | undefined {
  let [policy, share]: [Policy | undefined, number] = [first, 1];
  let before: number[] | undefined;
  for (let step = 0; policy !== undefined && step < MOST_POLICY_STEPS; step++) {
    const { gains, unknowns, cost }: Policy = policy;
    const best = bestGains(pair, unknowns);
    const move = relativeMove(gains, best);
    const length = Math.sqrt(dot(move, move));
    if (length < 1e-11 || (length < 1e-8 && before && dot(move, move) >= dot(before, before))) return gains;
    if (before !== undefined) {
      // Barzilai and Borwein's step: shorter where the full one overshoots, longer where it creeps.
      const turn = before.map((entry, i) => entry - move[i]);
      const secant = (share * dot(before, turn)) / dot(turn, turn);
      share = secant > 0 ? Math.min(Math.max(secant, 0.01), 100) : 1;
    }
    before = move;

    for (policy = undefined; share > 1e-4; share /= 2) {
      const next = evaluate(pair, between(gains, best, share));
      if (next === undefined || next.cost > cost * (1 + 1e-6)) continue;
      policy = next;
      break;
    }
  }
  return undefined;
}

/** Policy iteration is quick, but need not lead downhill. Descent does, and brings it near enough to finish. */
function leastCost(pair: Pair, start: Policy): GainMatrices | undefined {
  const direct = improve(pair, start);
  if (direct !== undefined) return direct;
  const { policy, promise } = descend(pair, start, 1e-15, MOST_DESCENT_STEPS);
  return improve(pair, policy) ?? (promise < ROUNDED_COST ? policy.gains : undefined);
}

/** The gains that solve the coupled Riccati equations of multiplicative-noise LQG. */
export function solveMlqg(system: UncertainSystem, weights: WeightMatrices): GainMatrices {
  const pair = withDual(system, weights);
  const start = lqgUnknowns(pair);
  const { unknowns, settled } = iterate(pair, start);
  const gains = bestGains(pair, unknowns);
  if (settled && noiseGain(system, gains) < 1) return gains;
  // Stabilising gains prove that the iteration was only slow.
  const stable = evaluate(pair, gains) ?? evaluate(pair, stabilisingGains(system));
  const best = stable && leastCost(pair, stable);
  if (best !== undefined) return best;
  throw new ResiduaError(
    'NOT_CONVERGED',
    'A stabilising compensator exists, but the coupled equations did not settle on the best one: lower the variances a little.',
  );
}
