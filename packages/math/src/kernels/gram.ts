// Least squares on a hundred thousand rows. Blocks of four keep sums in registers, which ml-matrix's product doesn't.

/** `G += XᵀX` on the lower triangle of `G`, for the first `rows` rows of `X`, each `size` long. */
export function addGram(G: Float64Array, X: Float64Array, rows: number, size: number): void {
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    const a = row * size;
    const [b, c, d] = [a + size, a + 2 * size, a + 3 * size];
    for (let i = 0; i < size; i++) {
      const xa = X[a + i];
      const xb = X[b + i];
      const xc = X[c + i];
      const xd = X[d + i];
      for (let j = 0, at = i * size; j <= i; j++, at++) {
        G[at] += xa * X[a + j] + xb * X[b + j] + xc * X[c + j] + xd * X[d + j];
      }
    }
  }
  for (; row < rows; row++) {
    for (let i = 0, a = row * size; i < size; i++) for (let j = 0; j <= i; j++) G[i * size + j] += X[a + i] * X[a + j];
  }
}

/** `target ← M x`, for a matrix laid out in rows as long as `x`. */
export function multiplyInto(target: Float64Array, M: Float64Array, x: Float64Array): void {
  const size = x.length;
  let i = 0;
  for (; i + 4 <= target.length; i += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let j = 0, at = i * size; j < size; j++, at++) {
      const entry = x[j];
      a += M[at] * entry;
      b += M[at + size] * entry;
      c += M[at + 2 * size] * entry;
      d += M[at + 3 * size] * entry;
    }
    target[i] = a;
    target[i + 1] = b;
    target[i + 2] = c;
    target[i + 3] = d;
  }
  for (; i < target.length; i++) {
    let sum = 0;
    for (let j = 0, at = i * size; j < size; j++) sum += M[at++] * x[j];
    target[i] = sum;
  }
}
