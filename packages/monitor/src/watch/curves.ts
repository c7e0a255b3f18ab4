import type { ChannelProfile, Curve } from '../model/parameters.js';

/** A polynomial runs away outside the data. Past the healthy range by this share of its width, it stops bending. */
const REACH = 0.25;

/** What a curve adds to its channel's prediction, for the standardised row that starts at `from` in `x`. */
export function curveAt({ terms }: Curve, profiles: readonly ChannelProfile[], x: Float64Array, from = 0): number {
  let sum = 0;
  for (const { factors, weight } of terms) {
    let product = weight;
    for (const j of factors) {
      const { centre, scale, lowest, highest } = profiles[j];
      const margin = REACH * (highest - lowest);
      product *= Math.max(
        (lowest - margin - centre) / scale,
        Math.min(x[from + j], (highest + margin - centre) / scale),
      );
    }
    sum += product;
  }
  return sum;
}

export function lacksFactor({ terms }: Curve, x: Float64Array): boolean {
  return terms.some(({ factors }) => factors.some(j => Number.isNaN(x[j])));
}

/** About the most that a curve moves for a unit change in one channel, while all are within two spreads. */
export function steepness({ terms }: Curve, channel: number): number {
  let sum = 0;
  for (const { factors, weight } of terms) {
    sum += Math.abs(weight) * factors.filter(j => j === channel).length * 2 ** (factors.length - 1);
  }
  return sum;
}
