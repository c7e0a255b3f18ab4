import { congruence, symmetricEigen } from '@residua/math';
import type { Matrix } from 'ml-matrix';

/** A direction in a group's standard coordinates, of length 1, and the information along it as a share of the usual. */
export interface Glimpse {
  readonly direction: readonly number[];
  /** 0 where the frame does not show it at all. */
  readonly share: number;
}

/**
 * How well a frame shows one group's bias, when readings are missing or noisier than usual: the directions, at right
 * angles, that differ from the usual. Gaps far from a stage change few of its directions, or none.
 */
export type Sight = readonly Glimpse[];

export const USUAL_SIGHT: Sight = [];

/** A smaller share is rounding. */
export const BLIND = 1e-9;

/** A share this near to 1 counts as 1. */
export const UNCHANGED = 1e-7;

export function glimpse(direction: readonly number[], share: number): Glimpse {
  return { direction, share: share > BLIND ? share : 0 };
}

/** From the frame's information about the group, and the basis in which the usual is `I`. */
export function sightOf(information: Matrix, basis: Matrix): Sight {
  if (basis.columns === 0) return USUAL_SIGHT;
  const relative = congruence(basis.transpose(), information);
  if (relative.to1DArray().every((entry, at) => Math.abs(entry - (at % (basis.columns + 1) ? 0 : 1)) < 10 * UNCHANGED))
    return USUAL_SIGHT;
  const { values, vectors } = symmetricEigen(relative);
  return values.flatMap((share, i) => (Math.abs(share - 1) > UNCHANGED ? [glimpse(vectors.getColumn(i), share)] : []));
}
