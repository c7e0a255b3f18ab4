import type { FlatMatrix } from './flat-matrix.js';

// The mean-square analysis is thousands of products M X Mᵀ. These loops take a seventh of ml-matrix's time at 60 rows.

/**
 * `target = A Bᵀ` for square matrices of side `n`, two rows by two columns at a time so that each load serves twice.
 * With `lower`, it may skip what lies above the diagonal.
 */
function timesTransposed(target: Float64Array, A: Float64Array, B: Float64Array, n: number, lower: boolean): void {
  for (let i = 0; i < n; i += 2) {
    // An odd side does its last row and column twice.
    const top = i * n;
    const bottom = Math.min(i + 1, n - 1) * n;
    for (let j = 0, end = lower ? i + 1 : n; j < end; j += 2) {
      const next = Math.min(j + 1, n - 1);
      const left = j * n;
      const right = next * n;
      let topLeft = 0;
      let topRight = 0;
      let bottomLeft = 0;
      let bottomRight = 0;
      for (let k = 0; k < n; k++) {
        const a = A[top + k];
        const b = A[bottom + k];
        const c = B[left + k];
        const d = B[right + k];
        topLeft += a * c;
        topRight += a * d;
        bottomLeft += b * c;
        bottomRight += b * d;
      }
      target[top + j] = topLeft;
      target[top + next] = topRight;
      target[bottom + j] = bottomLeft;
      target[bottom + next] = bottomRight;
    }
  }
}

/** Makes the function that adds `M X Mᵀ` to `target`, for a square `M` and a symmetric `X`, which may be `target`. */
export function congruenceAdder(n: number): (target: Float64Array, M: FlatMatrix, X: Float64Array) => void {
  const [half, whole] = [new Float64Array(n * n), new Float64Array(n * n)];
  return (target, { data: M }, X) => {
    timesTransposed(half, M, X, n, false);
    timesTransposed(whole, half, M, n, true);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        target[i * n + j] += whole[i * n + j];
        target[j * n + i] = target[i * n + j];
      }
    }
  };
}
