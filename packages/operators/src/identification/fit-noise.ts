import { ResiduaError } from '@residua/core';
import {
  addProduct,
  congruence,
  covarianceRoot,
  filterRiccati,
  flatten,
  multiply,
  solveLyapunov,
  solveSemidefinite,
  subtractProduct,
  symmetricEigen,
  zeros,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { innovations, meanSquare } from './innovations.js';
import { logVolume } from './past-moments.js';
import type { Row } from './standard-log.js';
import type { InnovationForm } from './subspace.js';

type Noise = Readonly<Record<'W' | 'V', Matrix>>;

export type FittedNoise = Noise & { readonly reach: number; readonly errors: Matrix };

/** The likeliest noises, given the whole log, are `W` and `V` times the `samples` of these. */
interface Pull {
  readonly samples: number[][];
  /** The covariance that they should have. */
  readonly expected: Matrix;
}

interface Smoothed {
  readonly W: Pull;
  readonly V: Pull;
  /** The covariance of the prediction errors. */
  readonly errors: Matrix;
  /** −2 log-likelihood a sample, up to a constant. */
  readonly misfit: number;
}

const MOST_ROUNDS = 200;

/** Enough frames to fix the covariances to about 1%. The bounds come from every frame. */
const ENOUGH = 20_000;

/** The steady disturbance smoother: `a = S⁻¹e − Lᵀr`, then `r ← Cᵀa + Aᵀr`, backwards in time. */
function smooth({ A, B, C }: InnovationForm, { W, V }: Noise, stretches: readonly Row[][], settling: number): Smoothed {
  const { P, L } = filterRiccati(A, C, W, V);
  const S = congruence(C, P).add(V);
  const precision = solveSemidefinite(S, Matrix.eye(S.rows));
  const N = solveLyapunov(Matrix.sub(A, L.mmul(C)).transpose(), congruence(C.transpose(), precision));
  if (N === undefined) throw new ResiduaError('UNSTABLE', 'The identified model has no stable filter.');

  const [weigh, At, Ct, Lt] = [precision, A.transpose(), C.transpose(), L.transpose()].map(flatten);
  const all = innovations({ A, B, C, L }, stretches, settling);
  const [process, sensors]: number[][][] = [[], []];
  for (const errors of all) {
    for (let k = errors.length - 1, r = zeros(A.rows); k >= 0; k--) {
      const a = subtractProduct(multiply(weigh, errors[k]), Lt, r);
      r = addProduct(multiply(Ct, a), At, r);
      sensors.push(a);
      process.push(r);
    }
  }
  const errors = meanSquare(all.flat());
  return {
    W: { samples: process, expected: N },
    V: { samples: sensors, expected: congruence(L.transpose(), N).add(precision) },
    errors,
    misfit: logVolume(S) + precision.mmul(errors).trace(),
  };
}

/** The `X` with `X·expected·X = M·seen·M`: a minorise–maximise step, which needs far fewer rounds than EM. */
function improve(M: Matrix, { samples, expected }: Pull): Matrix {
  const root = covarianceRoot(expected);
  const { values, vectors } = symmetricEigen(congruence(root.transpose().mmul(M), meanSquare(samples)));
  const back = solveSemidefinite(expected, root).mmul(vectors);
  // The floor keeps the filter's equation solvable where the log shows no noise at all.
  return congruence(back, Matrix.diag(values.map(value => Math.max(1e-6, Math.sqrt(Math.abs(value))))));
}

function firstFrames(stretches: readonly Row[][], settling: number): Row[][] {
  let left = ENOUGH;
  return stretches.map(rows => {
    const taken = rows.slice(0, left + settling);
    left -= Math.max(0, taken.length - settling);
    return taken;
  });
}

/**
 * Splits the prediction errors into independent process and sensor noise, by maximum likelihood. `reach` is how many
 * standard deviations those noises need, at most, to explain every frame of the log.
 */
export function fitNoise(form: InnovationForm, stretches: readonly Row[][], settling: number): FittedNoise {
  const some = firstFrames(stretches, settling);
  const S = meanSquare(innovations(form, some, settling).flat()).add(Matrix.eye(form.C.rows).mul(1e-12));
  const pushed = congruence(form.L, S);
  let noise = {
    W: Matrix.eye(form.A.rows)
      .mul(0.1 * pushed.trace() + 1e-12)
      .add(pushed),
    V: S,
  };
  for (let round = 0, before = Number.POSITIVE_INFINITY; round < MOST_ROUNDS; round++) {
    const smoothed = smooth(form, noise, some, settling);
    if (before - smoothed.misfit < 1e-5) break;
    before = smoothed.misfit;
    noise = { W: improve(noise.W, smoothed.W), V: improve(noise.V, smoothed.V) };
  }

  const smoothed = smooth(form, noise, stretches, settling);
  const reaches = (['W', 'V'] as const).map(name => {
    const whiten = flatten(covarianceRoot(noise[name]).transpose());
    return smoothed[name].samples.reduce((most, pull) => Math.max(most, ...multiply(whiten, pull).map(Math.abs)), 0);
  });
  return { ...noise, reach: Math.max(...reaches), errors: smoothed.errors };
}
