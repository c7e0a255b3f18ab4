import { ResiduaError, requireInteger } from '@residua/core';
import {
  blockMatrix,
  checkReduction,
  congruence,
  fromRows,
  largestEntry,
  type MatrixLike,
  reduceGenerators,
  solveSemidefinite,
  toCovariance,
  toZonotope,
  type Zonotope,
  type ZonotopeLike,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { type BoundedModel, correctionGain, covariation, residualCovariation } from './bounded-model.js';

/** The options of `designLqz` for a finite horizon. */
export interface FiniteLqzOptions {
  /** The weight on the state. */
  readonly Q: MatrixLike;
  /** The weight on the input. */
  readonly R: MatrixLike;
  /** The number of steps. */
  readonly horizon: number;
  /** Holds the state at step 0, before that step's reading is used. */
  readonly start: ZonotopeLike;
  /** The weight on the last state. Default `Q`. */
  readonly Qf?: MatrixLike;
  /** Price a filter that reduces its set to this many generators. By default it keeps them all. */
  readonly columns?: number;
}

/** Gains for steps 0 to `horizon − 1`, as plain data. */
export interface LqzSchedule {
  /** At step `k`, `u = −K[k]·prediction`. */
  readonly K: number[][][];
  /** The observer gains, in predictor form. */
  readonly L: number[][][];
  /** The radius of the prediction's error at steps 0 to `horizon`. */
  readonly errorRadius: number[];
  /** The total over the horizon. */
  readonly cost: number;
}

/** The entries of all the matrices that are kept: some hundreds of megabytes. */
const MOST_ENTRIES = 1e7;

function requireBounded(M: Matrix, what: string, k: number): Matrix {
  if (largestEntry(M) < 1e150) return M;
  throw new ResiduaError('DIVERGED', `The ${what} grows without bound: it overflows at step ${k} of the horizon.`);
}

/** The error's covariations `P₀ … P_N` and the gains between them, by `H⁺ = [(A − L C) H, E, −L F]`. */
function observe(model: BoundedModel, start: Zonotope, steps: number, columns?: number): { P: Matrix[]; L: Matrix[] } {
  const { A, C, E, F } = model;
  const reduction = columns === undefined ? undefined : checkReduction(A.rows, columns);
  const reduce = (H: Matrix): Matrix => (reduction ? fromRows(reduceGenerators(H.to2DArray(), reduction)) : H);
  let H = reduce(fromRows(start.generators));
  const P = [requireBounded(covariation(H), 'error set', 0)];
  const L: Matrix[] = [];
  for (let k = 0; k < steps; k++) {
    L.push(A.mmul(correctionGain(model, P[k])));
    const closed = Matrix.sub(A, L[k].mmul(C));
    const noise = blockMatrix([[E, L[k].mmul(F).neg()]]);
    if (reduction) H = reduce(blockMatrix([[closed.mmul(H), noise]]));
    const next = reduction ? covariation(H) : congruence(closed, P[k]).add(covariation(noise));
    P.push(requireBounded(next, 'error set', k + 1));
  }
  return { P, L };
}

/** The cost is `c₀ᵀS₀c₀ + tr(Qf P_N) + Σ tr(Q P_k + S_{k+1} L_k Σ_k L_kᵀ)`. */
export function finiteLqz(model: BoundedModel, Q: Matrix, R: Matrix, options: FiniteLqzOptions): LqzSchedule {
  const { A, B, C } = model;
  const longest = Math.floor(MOST_ENTRIES / (A.size + B.size + C.size + 50));
  const horizon = requireInteger('horizon', options.horizon, 1, longest);
  const start = toZonotope('start', options.start, A.rows, 'state');
  let S = options.Qf === undefined ? Q : toCovariance('Qf', options.Qf, A.rows, 'state');
  const { P, L } = observe(model, start, horizon, options.columns);

  const K: Matrix[] = [];
  let cost = S.mmul(P[horizon]).trace();
  for (let k = horizon - 1; k >= 0; k--) {
    cost += Q.mmul(P[k]).trace() + S.mmul(congruence(L[k], residualCovariation(model, P[k]))).trace();
    const gain = solveSemidefinite(congruence(B.transpose(), S).add(R), B.transpose().mmul(S).mmul(A));
    const closed = Matrix.sub(A, B.mmul(gain));
    S = requireBounded(congruence(closed.transpose(), S).add(congruence(gain.transpose(), R)).add(Q), 'cost', k);
    K.push(gain);
  }
  return {
    K: K.reverse().map(gain => gain.to2DArray()),
    L: L.map(gain => gain.to2DArray()),
    errorRadius: P.map(each => Math.sqrt(Math.max(0, each.trace()))),
    cost: cost + congruence(Matrix.rowVector([...start.center]), S).get(0, 0),
  };
}
