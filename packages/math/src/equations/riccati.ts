import { LuDecomposition, Matrix } from 'ml-matrix';
import { largestEntry, relativeSize } from '../matrices/norms.js';
import { congruence, covarianceRoot, definiteness, solveSemidefinite, symmetrise } from '../matrices/symmetric.js';
import { solveLyapunov } from './dlyap.js';

/** `X = AᵀXA − (AᵀXB + N)(R + BᵀXB)⁻¹(BᵀXA + Nᵀ) + Q`, with checked matrices. */
export interface Riccati {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly Q: Matrix;
  readonly R: Matrix;
  readonly N: Matrix;
}

export interface RiccatiSolution {
  readonly X: Matrix;
  readonly K: Matrix;
}

const MOST_DOUBLINGS = 60;
const MOST_NEWTON_STEPS = 120;
const ACCEPTED_RESIDUAL = 1e-8;

/** `K = (R + BᵀXB)⁻¹(BᵀXA + Nᵀ)`. */
function gain({ A, B, R, N }: Riccati, X: Matrix): Matrix {
  const BtX = B.transpose().mmul(X);
  return solveSemidefinite(BtX.mmul(B).add(R), BtX.mmul(A).add(N.transpose()));
}

export function closedLoopMatrix({ A, B }: Riccati, K: Matrix): Matrix {
  return Matrix.sub(A, B.mmul(K));
}

/** `Q − N K − KᵀNᵀ + KᵀRK`: the cost of one step under the gain `K`. */
function stepCost({ Q, R, N }: Riccati, K: Matrix): Matrix {
  return congruence(K.transpose(), R)
    .add(Q)
    .sub(symmetrise(N.mmul(K)).mul(2));
}

/** By how much `X` misses the equation, written in closed-loop form. */
function residual(problem: Riccati, { X, K }: RiccatiSolution): Matrix {
  return congruence(closedLoopMatrix(problem, K).transpose(), X).add(stepCost(problem, K)).sub(X);
}

/** The structure-preserving doubling of Chu, Fan, Lin and Wang (2004). It needs a definite `R`. */
function doubling({ A, B, Q, R, N }: Riccati): Matrix | undefined {
  const crossGain = solveSemidefinite(R, N.transpose());
  let F = Matrix.sub(A, B.mmul(crossGain));
  let G = symmetrise(B.mmul(solveSemidefinite(R, B.transpose())));
  const H = symmetrise(Matrix.sub(Q, N.mmul(crossGain)));
  for (let step = 0; step < MOST_DOUBLINGS; step++) {
    const lu = new LuDecomposition(G.mmul(H).add(Matrix.eye(A.rows)));
    if (lu.isSingular()) return undefined;
    const damped = lu.solve(F);
    const growth = symmetrise(F.transpose().mmul(H).mmul(damped));
    G = symmetrise(F.mmul(lu.solve(G)).mmul(F.transpose())).add(G);
    F = F.mmul(damped);
    H.add(growth);
    if (!Number.isFinite(largestEntry(H) + largestEntry(G))) return undefined;
    if (relativeSize(growth, H) < 1e-12) break;
  }
  return H;
}

/** The same problem with a little more cost on every state and input, which makes both weights definite. */
function padded(problem: Riccati, share: number): Riccati {
  const pad = (M: Matrix, fallback: number): Matrix =>
    Matrix.diag(M.diag().map(entry => share * (entry > 0 ? entry : largestEntry(M) || fallback))).add(M);
  const reach = largestEntry(problem.B) ** 2 || 1;
  const Q = pad(problem.Q, largestEntry(problem.R) / reach || 1);
  return { ...problem, Q, R: pad(problem.R, largestEntry(Q) * reach) };
}

/**
 * Hewer's Newton iteration from a stabilising gain. It never inverts `A` or `R`, and each step solves for a
 * correction, so it also repairs the digits that doubling lost.
 */
function newton(problem: Riccati, start: Matrix): RiccatiSolution | undefined {
  const X = solveLyapunov(closedLoopMatrix(problem, start).transpose(), stepCost(problem, start));
  let previous = Number.POSITIVE_INFINITY;
  for (let step = 0; X !== undefined && step < MOST_NEWTON_STEPS; step++) {
    const K = gain(problem, X);
    const miss = residual(problem, { X, K });
    const correction = solveLyapunov(closedLoopMatrix(problem, K).transpose(), miss);
    if (correction === undefined) return undefined;
    const size = relativeSize(correction, X, Number.EPSILON);
    const stalled = size >= previous && largestEntry(correction) <= 1e-5 * largestEntry(X);
    if (size < 1e-14 || stalled) {
      const terms = congruence(closedLoopMatrix(problem, K).abs().transpose(), X.clone().abs()).add(X.clone().abs());
      return largestEntry(miss) <= ACCEPTED_RESIDUAL * largestEntry(terms) ? { X, K } : undefined;
    }
    previous = size;
    X.add(correction);
  }
  return undefined;
}

/**
 * Newton's method in the coordinates where `guess` is the identity. A barely reachable mode needs a huge gain, whose
 * closed loop loses every digit when it is squared; here that loop is a contraction.
 */
function newtonInOwnMetric(problem: Riccati, easier: Riccati, guess: Matrix): RiccatiSolution | undefined {
  const T = covarianceRoot(guess).transpose();
  const lu = new LuDecomposition(T);
  if (lu.isSingular()) return undefined;
  const back = lu.solve(Matrix.eye(T.rows));
  const moved = ({ A, B, Q, R, N }: Riccati): Riccati => ({
    A: T.mmul(A).mmul(back),
    B: T.mmul(B),
    Q: congruence(back.transpose(), Q),
    R,
    N: back.transpose().mmul(N),
  });
  const solution = newton(moved(problem), gain(moved(easier), doubling(moved(easier)) ?? Matrix.eye(T.rows)));
  return solution && { X: congruence(T.transpose(), solution.X), K: solution.K.mmul(T) };
}

/** The stabilising solution, verified by its residual and its closed loop; undefined where none was found. */
export function solveRiccati(problem: Riccati): RiccatiSolution | undefined {
  for (const share of definiteness(problem.R) > 1e-10 ? [0, 1e-6, 1] : [1e-6, 1]) {
    const easier = share === 0 ? problem : padded(problem, share);
    const guess = doubling(easier);
    const solution = guess && (newton(problem, gain(easier, guess)) ?? newtonInOwnMetric(problem, easier, guess));
    if (solution) return solution;
  }
  return undefined;
}
