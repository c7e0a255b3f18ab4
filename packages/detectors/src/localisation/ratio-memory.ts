import { addMultiple, dot, zeros } from '@residua/math';
import type { Sight } from './sight.js';

/** What the likelihood ratios carry from frame to frame. Vectors are in each group's standard coordinates. */
export interface RatioMemory {
  /** The exponentially weighted sum of the scores, and its variance while healthy. */
  readonly sums: number[][];
  variance: number;
  /** The mean score since it last jumped, from which biases are estimated, and how many frames that was ago. */
  readonly means: number[][];
  sinceJump: number;
  /** The share of `sums` that came from frames with gaps. */
  gaps: number;
}

/** A direction that shows less than this share of its usual information is no longer waited for. */
const FAINT = 0.25;

export function freshMemory(ranks: readonly number[]): RatioMemory {
  return { sums: ranks.map(zeros), variance: 0, means: ranks.map(zeros), sinceJump: 0, gaps: 0 };
}

/** Moves `x` along a direction of length 1 until its part along it is `wanted`. */
function setAlong(x: number[], direction: readonly number[], wanted: number): void {
  addMultiple(x, wanted - dot(direction, x), direction);
}

/** `Σ (score − expected)² / information`: the likelihood ratio statistic of one frame against a bias. */
export function misfit(scores: readonly number[], sight: Sight, bias?: readonly number[]): number {
  let sum = 0;
  if (sight.length === 0) {
    if (bias === undefined) return dot(scores, scores);
    for (let i = 0; i < scores.length; i++) sum += (scores[i] - bias[i]) ** 2;
    return sum;
  }
  const rest = scores.slice();
  if (bias) addMultiple(rest, -1, bias);
  for (const { direction, share } of sight) {
    if (share > 0) sum += (dot(direction, scores) - (bias ? share * dot(direction, bias) : 0)) ** 2 / share;
    setAlong(rest, direction, 0);
  }
  return sum + dot(rest, rest);
}

/**
 * Adds `scale` times a frame's scores to a group's sum, and returns the sum's energy in the directions that show.
 * A direction that shows less is also forgotten more slowly, which leaves the sum's healthy variance all but the same.
 */
export function accumulate(sum: number[], scores: number[], sight: Sight, weight: number, scale: number): number {
  const wanted = sight.map(({ direction, share }) => {
    const seen = share > 0 ? (scale * dot(direction, scores)) / Math.sqrt(Math.max(1, share)) : 0;
    return weight * seen + (1 - weight * Math.min(1, Math.max(FAINT, share))) * dot(direction, sum);
  });
  for (let i = 0; i < sum.length; i++) sum[i] += weight * (scale * scores[i] - sum[i]);
  let hidden = 0;
  for (let i = 0; i < sight.length; i++) {
    setAlong(sum, sight[i].direction, wanted[i]);
    if (sight[i].share === 0) hidden += wanted[i] ** 2;
  }
  return Math.max(0, dot(sum, sum) - hidden);
}

/** Moves a group's mean by `gain` of the way to this frame's own estimate of the bias. */
export function follow(mean: number[], scores: readonly number[], sight: Sight, gain: number): void {
  // Not by subtraction, which would leave the rounding of a huge mean behind.
  if (gain === 1) mean.fill(0);
  const wanted = sight.map(({ direction, share }) => {
    const held = dot(direction, mean);
    return share > 0 ? held + (gain * (dot(direction, scores) - share * held)) / Math.max(FAINT, share) : held;
  });
  for (let i = 0; i < mean.length; i++) mean[i] += gain * (scores[i] - mean[i]);
  for (let i = 0; i < sight.length; i++) setAlong(mean, sight[i].direction, wanted[i]);
}
