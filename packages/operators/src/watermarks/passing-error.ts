import { type FlatMatrix, multiply, zeros } from '@residua/math';

/** A generator that has shrunk by this much is lost in the invariant set's own margin. */
const FADED = 1e-10;
const MOST_GENERATORS = 512;

/** A generator of the error that lies outside the invariant set: from the start, or from a missing reading. */
export interface PassingError {
  readonly column: number[];
  /** It is dropped once no entry is above this. */
  readonly floor: number;
}

function size(column: readonly number[]): number {
  return Math.max(...column.map(Math.abs));
}

export function passingError(column: number[]): PassingError {
  return { column, floor: FADED * size(column) };
}

/** The generators a step later. Past a fixed number, the oldest are replaced by their bounding box. */
export function fade(errors: readonly PassingError[], dynamics: FlatMatrix): PassingError[] {
  const left = errors
    .map(({ column, floor }) => ({ column: multiply(dynamics, column), floor }))
    .filter(({ column, floor }) => size(column) > floor);
  if (left.length <= MOST_GENERATORS + dynamics.rows) return left;

  const oldest = left.splice(0, MOST_GENERATORS / 2 + dynamics.rows);
  const origin = zeros(dynamics.rows);
  const widths = origin.map((_, i) => oldest.reduce((sum, { column }) => sum + Math.abs(column[i]), 0));
  return [...widths.map((width, i) => passingError(origin.with(i, width))), ...left];
}
