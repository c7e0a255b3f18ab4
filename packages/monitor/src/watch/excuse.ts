import { factorCholesky, solveCholesky } from '@residua/math';
import { inner, type Signature } from './weighting.js';

/** An error that is expected, because a reading was missing. */
export interface Excuse {
  readonly signature: Signature;
  /** Its standard deviation; infinite where nothing is known. */
  readonly spread: number;
}

/** Keeps the system definite where two excuses have the same signature. */
const JITTER = 1 + 1e-9;

/**
 * Takes from the residual `r` the part that the excuses best account for:
 * `r ← r − D c`, where `(DᵀP D + diag(spread⁻²)) c = DᵀP r`.
 */
export function excuse(r: Float64Array, excuses: readonly Excuse[]): void {
  const k = excuses.length;
  const system = new Float64Array(k * k);
  const sizes = new Float64Array(k);
  for (let a = 0; a < k; a++) {
    const { signature, spread } = excuses[a];
    for (let b = 0; b < a; b++) system[a * k + b] = inner(signature.weighted, excuses[b].signature.direction);
    system[a * k + a] = signature.energy * JITTER + 1 / (spread * spread);
    sizes[a] = inner(signature.weighted, r);
  }
  if (!factorCholesky(system, k)) return;
  solveCholesky(system, sizes, k);
  for (let a = 0; a < k; a++) {
    const { direction } = excuses[a].signature;
    for (let i = 0; i < r.length; i++) r[i] -= sizes[a] * direction[i];
  }
}
