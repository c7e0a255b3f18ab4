import type { FlatMatrix, UdFactor } from '@residua/math';

/**
 * A function of a state `x = mean + U ξ`, whose covariance is `U diag(D) Uᵀ`, as a straight line and a leftover:
 * `value + slopes ξ + e`. The extended and unscented filters differ only in how they find it.
 */
export interface LinearFit {
  readonly value: number[];
  readonly slopes: FlatMatrix;
  /** The covariance of `e` is the sum of these vectors' outer products. */
  readonly leftover: readonly number[][];
}

export interface Fitter {
  advance(mean: readonly number[], factor: UdFactor, u: readonly number[]): LinearFit;
  output(mean: readonly number[], factor: UdFactor): LinearFit;
}

export function emptySlopes(rows: number, columns: number): FlatMatrix {
  return { rows, columns, data: new Float64Array(rows * columns) };
}
