/** A pivot below this share of its diagonal entry is rounding: that channel repeats the ones before it. */
export const DEPENDENT = 1e-13;

/** How far from semidefinite a matrix may seem after a tiny pivot has magnified its rounding. */
const ROUNDING = 1e-2;

/**
 * Factors the rows and columns `kept` of a positive semidefinite `S` as `L diag(D) Lᵀ`. `L` is unit lower triangular,
 * in rows of `kept.length`. `D` is 0 for a channel that repeats the ones before it.
 * Returns false where `S` is not finite or not positive semidefinite.
 */
export function factorLdl(
  S: readonly (readonly number[])[],
  kept: readonly number[],
  L: Float64Array,
  D: Float64Array,
): boolean {
  const m = kept.length;
  for (let i = 0; i < m; i++) {
    const row = S[kept[i]];
    const variance = row[kept[i]];
    let pivot = variance;
    for (let j = 0; j < i; j++) {
      let sum = row[kept[j]];
      for (let k = 0; k < j; k++) sum -= L[i * m + k] * D[k] * L[j * m + k];
      // What a repeated channel has left cannot be correlated with anything.
      if (D[j] === 0 && !(sum * sum <= ROUNDING * variance * S[kept[j]][kept[j]])) return false;
      const share = D[j] > 0 ? sum / D[j] : 0;
      L[i * m + j] = share;
      pivot -= share * sum;
    }
    if (!Number.isFinite(pivot) || pivot < -ROUNDING * variance) return false;
    D[i] = pivot > DEPENDENT * variance ? pivot : 0;
  }
  return true;
}

/** `x ← L⁻¹ x` for the first `m` entries. */
export function solveUnitLower(L: Float64Array, x: Float64Array, m: number): void {
  for (let i = 1; i < m; i++) {
    let sum = x[i];
    for (let j = 0, at = i * m; j < i; j++) sum -= L[at++] * x[j];
    x[i] = sum;
  }
}

/** The places of the entries that are not `NaN`. */
export function presentEntries(x: readonly number[]): number[] {
  const present: number[] = [];
  for (let i = 0; i < x.length; i++) if (!Number.isNaN(x[i])) present.push(i);
  return present;
}

/** Whether `kept` lists exactly the entries of `x` that are not `NaN`. */
export function hasEntries(x: readonly number[], kept: readonly number[]): boolean {
  let at = 0;
  for (let i = 0; i < x.length; i++) if (!Number.isNaN(x[i]) && kept[at++] !== i) return false;
  return at === kept.length;
}
