// Positive definite systems of up to a few thousand unknowns, solved many times over in cross-validation.

/** Overwrites the lower triangle of `A` with `L`, where `A = L Lᵀ`. Returns false unless `A` is positive definite. */
export function factorCholesky(A: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = A[i * size + j];
      for (let a = i * size, b = j * size, end = b + j; b < end; ) sum -= A[a++] * A[b++];
      if (j < i) A[i * size + j] = sum / A[j * size + j];
      else if (sum > 0 && sum < Number.POSITIVE_INFINITY) A[i * size + i] = Math.sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** `x ← (L Lᵀ)⁻¹ x`, for a factor from `factorCholesky` in rows of `size`. */
export function solveCholesky(L: Float64Array, x: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    let sum = x[i];
    for (let j = 0, at = i * size; j < i; j++) sum -= L[at++] * x[j];
    x[i] = sum / L[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    const entry = x[i] / L[i * size + i];
    x[i] = entry;
    for (let j = 0, at = i * size; j < i; j++) x[j] -= L[at++] * entry;
  }
}

/** `(L Lᵀ)⁻¹`, for a factor from `factorCholesky`. */
export function invertCholesky(L: Float64Array, size: number): Float64Array {
  const inverse = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    inverse[i * size + i] = 1;
    solveCholesky(L, inverse.subarray(i * size, (i + 1) * size), size);
  }
  return inverse;
}
