import type { Matrix } from 'ml-matrix';

/** The largest absolute entry: 0 for an empty matrix, and NaN if any entry is. */
export function largestEntry(M: Matrix): number {
  let largest = 0;
  for (let i = 0; i < M.rows; i++)
    for (let j = 0; j < M.columns; j++) largest = Math.max(largest, Math.abs(M.get(i, j)));
  return largest;
}

/** The largest absolute row sum. */
export function infinityNorm(M: Matrix): number {
  return M.isEmpty() ? 0 : Math.max(...M.clone().abs().sum('row'));
}

/**
 * The largest `|change[i][j]| / √(X[i][i] X[j][j])`: a relative size that holds for each state in its own units.
 * `floor` is added to the diagonal as a share of its largest entry, for states where `X` is only rounding.
 */
export function relativeSize(change: Matrix, X: Matrix, floor = 0): number {
  const least = floor * largestEntry(X);
  const scales = X.diag().map(entry => Math.sqrt(Math.abs(entry) + least) || Math.sqrt(Number.MIN_VALUE));
  return largestEntry(change.clone().divRowVector(scales).divColumnVector(scales));
}
