import { setScore, type Zonotope } from '@residua/math';
import { rankSuspects } from '../statistics/rank-suspects.js';

/** Leaving a channel out takes a linear programme, so with many only the furthest out are tried. */
const MOST_TRIED = 12;

/**
 * The channels that best explain a point of this `gauge` outside the set: those that are out of their own range,
 * and those without which the others come nearest to agreeing.
 */
export function setSuspects(set: Zonotope, point: readonly number[], gauge: number): number[] {
  if (point.length === 1) return [0];
  const alone = set.halfWidths().map((width, i) => Math.abs(point[i] - set.center[i]) / width || 0);
  const channels = point.map((_, i) => i);
  const evidence = alone.map(own => (own > 1 ? 1 - 1 / own : 0));
  const furthest = [...channels].sort((a, b) => alone[b] - alone[a] || a - b).slice(0, MOST_TRIED);
  for (const channel of furthest) {
    const others = channels.filter(i => i !== channel);
    const without = setScore(
      set.project(others),
      others.map(i => point[i]),
      true,
    );
    evidence[channel] += Math.max(0, 1 / (1 + without) - 1 / (1 + gauge) - 1e-9);
  }
  const ranked = rankSuspects(evidence);
  return ranked.length > 0 ? ranked : furthest.slice(0, 1);
}
