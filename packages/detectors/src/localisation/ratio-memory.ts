import { addProduct, dot, multiply, zeros } from '@residua/math';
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

/** `Σ (score − expected)² / information`: the likelihood ratio statistic of one frame against a bias. */
export function misfit(scores: readonly number[], sight: Sight | null, bias?: readonly number[]): number {
  let sum = 0;
  if (sight === null) {
    if (bias === undefined) return dot(scores, scores);
    for (let i = 0; i < scores.length; i++) sum += (scores[i] - bias[i]) ** 2;
    return sum;
  }
  const seen = multiply(sight.directions, scores);
  const expected = bias && multiply(sight.directions, bias);
  for (const [i, share] of sight.shares.entries()) sum += (seen[i] - share * (expected?.[i] ?? 0)) ** 2 / share;
  return sum;
}

/**
 * Adds `scale` times a frame's scores to a group's sum, and returns the sum's energy in the directions that show.
 * A direction that shows less is also forgotten more slowly, which leaves the sum's healthy variance all but the same.
 */
export function accumulate(
  sum: number[],
  scores: number[],
  sight: Sight | null,
  weight: number,
  scale: number,
): number {
  if (sight === null) {
    for (let i = 0; i < sum.length; i++) sum[i] += weight * (scale * scores[i] - sum[i]);
    return dot(sum, sum);
  }
  const [seen, held] = [multiply(sight.directions, scores), multiply(sight.directions, sum)];
  const steps = sight.shares.map((share, i) => {
    const forgotten = Math.min(1, Math.max(FAINT, share)) - FAINT;
    return weight * ((scale * seen[i]) / Math.sqrt(Math.max(1, share)) - forgotten * held[i]);
  });
  for (let i = 0; i < sum.length; i++) sum[i] *= 1 - weight * FAINT;
  const shown = multiply(sight.directions, addProduct(sum, sight.back, steps));
  return dot(shown, shown);
}

/** Moves a group's mean by `gain` of the way to this frame's own estimate of the bias. */
export function follow(mean: number[], scores: readonly number[], sight: Sight | null, gain: number): void {
  // Not by subtraction, which would leave the rounding of a huge mean behind.
  if (gain === 1) mean.fill(0);
  if (sight === null) {
    for (let i = 0; i < mean.length; i++) mean[i] += gain * (scores[i] - mean[i]);
    return;
  }
  const [seen, held] = [multiply(sight.directions, scores), multiply(sight.directions, mean)];
  const steps = sight.shares.map((share, i) => (gain * (seen[i] - share * held[i])) / Math.max(FAINT, share));
  addProduct(mean, sight.back, steps);
}
