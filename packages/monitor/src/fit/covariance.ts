import { factorCholesky, invertCholesky } from '@residua/math';
import { addSums, subtractSums } from './products.js';

/** No channel is trusted to less than this share of its spread, however exactly it follows from the others. */
export const NOISE_FLOOR = 3e-4;

const SHRINKAGES = [0, 0.003, 0.03, 0.1, 0.3, 0.6, 0.9];

/** The covariance of `rows` residuals, with the correlations shrunk by a share and the noise floored. */
export function covarianceOf(scatter: Float64Array, rows: number, shrinkage: number): Float64Array {
  const size = Math.sqrt(scatter.length);
  const S = scatter.map(sum => ((1 - shrinkage) * sum) / rows);
  for (let i = 0; i < scatter.length; i += size + 1)
    S[i] = (Math.max(scatter[i], 0) / rows) * (1 + 1e-9) + NOISE_FLOOR ** 2;
  return S;
}

/** `log det S`, which overwrites `S` with its factor. It is infinite where `S` is not positive definite. */
export function logDeterminant(S: Float64Array): number {
  const size = Math.sqrt(S.length);
  if (!factorCholesky(S, size)) return Number.POSITIVE_INFINITY;
  let sum = 0;
  for (let i = 0; i < S.length; i += size + 1) sum += 2 * Math.log(S[i]);
  return sum;
}

/** The shrinkage under which each fold's residuals are likeliest, given the others'. */
export function chooseShrinkage(scatters: readonly Float64Array[], rows: readonly number[]): number {
  const size = Math.sqrt(scatters[0].length);
  const [all, allRows] = [addSums(scatters), rows.reduce((a, b) => a + b)];
  if (allRows > 50 * size) return 0;
  const loss = (shrinkage: number): number =>
    scatters.reduce((sum, scatter, fold) => {
      const S = covarianceOf(subtractSums(all, scatter), allRows - rows[fold], shrinkage);
      const volume = logDeterminant(S);
      return sum + rows[fold] * volume + invertCholesky(S, size).reduce((trace, p, i) => trace + p * scatter[i], 0);
    }, 0);
  let [place, least] = [0, loss(0) || Number.POSITIVE_INFINITY];
  for (; place + 1 < SHRINKAGES.length; place++) {
    const next = loss(SHRINKAGES[place + 1]);
    if (next >= least) break;
    least = next;
  }
  return SHRINKAGES[place];
}
