import { count } from '../checks/describe.js';
import { requireNonNegative } from '../checks/options.js';
import { allFinite } from '../kernels/flat-matrix.js';
import { toFitting } from '../matrices/shapes.js';
import { type MatrixLike, toVector } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';
import { absoluteSum } from './generators.js';

/** Checked copies of a zonotope's parts. An empty list of generators makes a point. */
export function checkParts(
  prefix: string,
  givenCenter: readonly number[],
  given: MatrixLike,
): { center: number[]; generators: number[][] } {
  const center = toVector(`${prefix}center`, givenCenter);
  if (center.length === 0) throw new ResiduaError('SHAPE_MISMATCH', `${prefix}center is empty: it needs an entry.`);
  if (Array.isArray(given) && given.length === 0) return { center, generators: center.map(() => []) };
  const because = `center has ${count(center.length, 'entry', 'entries')}: give a row for each, and a column per generator`;
  const generators = toFitting(`${prefix}generators`, given, { rows: center.length, because }).to2DArray();
  if (!allFinite(generators.map(absoluteSum))) {
    throw new ResiduaError('INVALID_MATRIX', `${prefix}generators are too large: the set's width overflows.`);
  }
  return { center, generators };
}

/** The point itself where it is sound, which spares a query the copy. */
export function checkPoint(
  name: string,
  x: readonly number[],
  dimension: number,
  per = 'dimension',
): readonly number[] {
  let sound = Array.isArray(x) && x.length === dimension;
  for (let i = 0; sound && i < dimension; i++) sound = Number.isFinite(x[i]);
  return sound ? x : toVector(name, x, dimension, `one per ${per}`);
}

export function checkHalfWidths(halfWidths: readonly number[] | number, dimension: number): number[] {
  if (typeof halfWidths === 'number') return new Array(dimension).fill(requireNonNegative('halfWidths', halfWidths));
  return checkPoint('halfWidths', halfWidths, dimension).map((width, i) =>
    requireNonNegative(`halfWidths[${i}]`, width),
  );
}
