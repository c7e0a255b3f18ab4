// Positive definite systems of up to a few thousand unknowns, solved many times over in cross-validation.

/** `Σ a[from + k] · b[start + k]` for `k < length`. Four separate sums don't wait on each other. */
function stretchProduct(a: Float64Array, from: number, b: Float64Array, start: number, length: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = from;
  let j = start;
  for (const end = from + length - 3; i < end; i += 4, j += 4) {
    s0 += a[i] * b[j];
    s1 += a[i + 1] * b[j + 1];
    s2 += a[i + 2] * b[j + 2];
    s3 += a[i + 3] * b[j + 3];
  }
  while (i < from + length) s0 += a[i++] * b[j++];
  return s0 + s1 + s2 + s3;
}

/** Overwrites the lower triangle of `A` with `L`, where `A = L Lᵀ`. Returns false unless `A` is positive definite. */
export function factorCholesky(A: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const sum = A[i * size + j] - stretchProduct(A, i * size, A, j * size, j);
      if (j < i) A[i * size + j] = sum / A[j * size + j];
      else if (sum > 0 && sum < Number.POSITIVE_INFINITY) A[i * size + i] = Math.sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** `x ← (L Lᵀ)⁻¹ x`, for a factor from `factorCholesky` in rows of `size`. */
export function solveCholesky(L: Float64Array, x: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) x[i] = (x[i] - stretchProduct(L, i * size, x, 0, i)) / L[i * size + i];
  for (let i = size - 1; i >= 0; i--) {
    const entry = x[i] / L[i * size + i];
    x[i] = entry;
    for (let j = 0, at = i * size; j < i; j++) x[j] -= L[at++] * entry;
  }
}

/** `(L Lᵀ)⁻¹`, for a factor from `factorCholesky`. */
export function invertCholesky(L: Float64Array, size: number): Float64Array {
  // Row c of U is column c of L⁻¹, which is 0 before its diagonal. The inverse is U Uᵀ.
  const U = new Float64Array(size * size);
  for (let c = 0; c < size; c++) {
    for (let i = c; i < size; i++) {
      U[c * size + i] = ((i === c ? 1 : 0) - stretchProduct(L, i * size + c, U, c * size + c, i - c)) / L[i * size + i];
    }
  }
  const inverse = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      inverse[i * size + j] = stretchProduct(U, i * size + i, U, j * size + i, size - i);
      inverse[j * size + i] = inverse[i * size + j];
    }
  }
  return inverse;
}
