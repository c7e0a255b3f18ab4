import { Matrix } from 'ml-matrix';
import type { Pair } from './coupled-riccati.js';
import { costSlope, evaluate, overCurvature, type Policy } from './policy.js';
import type { GainMatrices } from './uncertain-system.js';

const MEMORY = 30;
const MOST_TRIES = 30;

const inner = (a: GainMatrices, b: GainMatrices): number => Matrix.mul(a.K, b.K).sum() + Matrix.mul(a.L, b.L).sum();

/** `a + factor · b`. */
function plus(a: GainMatrices, factor: number, b: GainMatrices): GainMatrices {
  return { K: Matrix.mul(b.K, factor).add(a.K), L: Matrix.mul(b.L, factor).add(a.L) };
}

function times(factor: number, { K, L }: GainMatrices): GainMatrices {
  return { K: Matrix.mul(K, factor), L: Matrix.mul(L, factor) };
}

/** The cost has a pole at the edge of stability, so its logarithm is the one to follow. */
interface Point {
  readonly policy: Policy;
  readonly slope: GainMatrices;
}

function pointAt(pair: Pair, policy: Policy): Point {
  return { policy, slope: times(1 / policy.cost, costSlope(pair, policy)) };
}

/** A step that was taken, and how the slope changed over it. */
type Secant = Record<'step' | 'turn', GainMatrices>;

/** Nocedal's two loops: the slope over the curvature that the secants have shown. */
function uphill(pair: Pair, { policy, slope }: Point, secants: readonly Secant[]): GainMatrices {
  let rest = slope;
  const shares: number[] = [];
  for (let i = secants.length - 1; i >= 0; i--) {
    shares[i] = inner(secants[i].step, rest) / inner(secants[i].step, secants[i].turn);
    rest = plus(rest, -shares[i], secants[i].turn);
  }
  const last = secants.at(-1);
  const scale = last
    ? inner(last.step, last.turn) / inner(last.turn, overCurvature(pair, policy, last.turn))
    : policy.cost;
  return secants.reduce(
    (way, { step, turn }, i) => plus(way, shares[i] - inner(turn, way) / inner(step, turn), step),
    times(scale, overCurvature(pair, policy, rest)),
  );
}

/** A point against `way` that meets the weak Wolfe conditions, by doubling and bisection; else the furthest lower one. */
function stepDown(pair: Pair, from: Point, way: GainMatrices): Point | undefined {
  const fall = inner(from.slope, way);
  let lower: Point | undefined;
  for (let tries = 0, low = 0, high = Number.POSITIVE_INFINITY, share = 1; tries < MOST_TRIES; tries++) {
    const policy = evaluate(pair, plus(from.policy.gains, -share, way));
    if (policy !== undefined && Math.log(policy.cost / from.policy.cost) < -1e-4 * share * fall) {
      lower = pointAt(pair, policy);
      if (inner(lower.slope, way) < 0.9 * fall) break;
      low = share;
    } else high = share;
    share = Math.min(2 * share, (low + high) / 2);
  }
  return lower;
}

export interface Descent {
  readonly policy: Policy;
  /** The share of the cost that a further step promised to save. */
  readonly promise: number;
}

/**
 * Lowers the cost by L-BFGS, until a step promises less than `tolerance`. Unlike the coupled equations it cannot
 * cycle, and it never leaves the stabilising gains.
 */
export function descend(pair: Pair, start: Policy, tolerance: number, mostSteps: number): Descent {
  let point = pointAt(pair, start);
  const secants: Secant[] = [];
  for (let step = 0; ; step++) {
    const way = uphill(pair, point, secants);
    const promise = inner(point.slope, way);
    const next = promise > tolerance && step < mostSteps ? stepDown(pair, point, way) : undefined;
    if (next === undefined) return { policy: point.policy, promise };
    const secant = { step: plus(next.policy.gains, -1, point.policy.gains), turn: plus(next.slope, -1, point.slope) };
    if (inner(secant.step, secant.turn) > 0 && secants.push(secant) > MEMORY) secants.shift();
    point = next;
  }
}
