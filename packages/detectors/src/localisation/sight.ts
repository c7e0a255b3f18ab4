import { congruence, type FlatMatrix, flatten, symmetricEigen } from '@residua/math';
import type { Matrix } from 'ml-matrix';

/** How well a frame shows one group's bias, when readings are missing or noisier than usual. */
export interface Sight {
  /** Orthonormal rows: the directions, in the group's standard coordinates, that show at all. */
  readonly directions: FlatMatrix;
  /** The same, as columns. */
  readonly back: FlatMatrix;
  /** The information along each, as a share of the usual. */
  readonly shares: readonly number[];
}

const ROUNDING = 1e-9;

/** From the frame's information about the group, and the basis in which the usual is `I`. Null if it is the usual. */
export function sightOf(information: Matrix, basis: Matrix): Sight | null {
  if (basis.columns === 0) return null;
  const relative = congruence(basis.transpose(), information);
  if (relative.to1DArray().every((entry, at) => Math.abs(entry - (at % (basis.columns + 1) ? 0 : 1)) < 1e-6))
    return null;
  const { values, vectors } = symmetricEigen(relative);
  const kept = values.flatMap((value, i) => (value > ROUNDING ? [i] : []));
  const rows = kept.map(i => vectors.getColumn(i));
  return {
    directions: flatten(rows),
    back: flatten(values.map((_, j) => rows.map(row => row[j]))),
    shares: kept.map(i => values[i]),
  };
}
