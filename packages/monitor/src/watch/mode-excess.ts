import type { ModeBound } from '../model/parameters.js';

/** How far a standardised row passes a bound, in margins and beyond `slack`; 0 or less where it doesn't apply or holds. */
export function modeExcess(bound: ModeBound, x: Float64Array, slack: number): number {
  // A switch's two values lie either side of its mean.
  const applies = bound.state === 'high' ? x[bound.switch] > 0 : x[bound.switch] < 0;
  return (applies && (bound.side * (x[bound.channel] - bound.bound) - slack) / bound.margin) || 0;
}
