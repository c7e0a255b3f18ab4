import { Matrix } from 'ml-matrix';
import { blockMatrix } from '../matrices/blocks.js';
import { formatMode, type Mode, modulus, spectralRadius } from '../matrices/eigen.js';
import { shapeOf, toFitting, toPerState, toSquare } from '../matrices/shapes.js';
import { isPositiveSemidefinite, solveSemidefinite, toCovariance } from '../matrices/symmetric.js';
import { type MatrixLike, sidesOf } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';
import { CIRCLE_WIDTH, unreachableModes, unstabilisableMode } from './reachability.js';
import { closedLoopMatrix, type Riccati, type RiccatiSolution, solveRiccati } from './riccati.js';

/** Minimise the sum of `xᵀQx + 2xᵀNu + uᵀRu` subject to `x⁺ = A x + B u`. */
export interface DareProblem {
  readonly A: MatrixLike;
  readonly B: MatrixLike;
  readonly Q: MatrixLike;
  readonly R: MatrixLike;
  readonly N?: MatrixLike;
}

/** The least cost from `x` is `xᵀXx`, reached by `u = −K x`. */
export interface DareSolution {
  readonly X: number[][];
  readonly K: number[][];
}

/** How to explain a mode that rules out a solution: in a regulator's words or in a filter's. */
interface Causes {
  readonly unreachable: string;
  readonly unweighted: string;
}

/** A mode on the unit circle that costs nothing is best left alone, so the optimum is not stable. */
function unweightedMode({ A, B, Q, R, N }: Riccati): Mode | undefined {
  const crossGain = solveSemidefinite(R, N.transpose());
  const unseen = unreachableModes(Matrix.sub(A, B.mmul(crossGain)).transpose(), Matrix.sub(Q, N.mmul(crossGain)));
  return unseen.find(mode => Math.abs(modulus(mode) - 1) < CIRCLE_WIDTH);
}

function solveOrExplain(problem: Riccati, causes: Causes): RiccatiSolution {
  const solution = solveRiccati(problem);
  const radius = solution ? spectralRadius(closedLoopMatrix(problem, solution.K)) : 1;
  if (solution && radius < 1 - 1e-4) return solution;

  const refusal = (why: string): ResiduaError =>
    new ResiduaError('NO_SOLUTION', `The Riccati equation has no stabilising solution: ${why}.`);
  const unreachable = unstabilisableMode(problem.A, problem.B);
  if (unreachable) throw refusal(`the mode ${formatMode(unreachable)} of A does not decay and ${causes.unreachable}`);
  const unweighted = unweightedMode(problem);
  if (unweighted) throw refusal(`the mode ${formatMode(unweighted)} lies on the unit circle and ${causes.unweighted}`);
  if (solution && radius < 1) return solution;
  throw refusal('the best closed loop has a mode on the unit circle, or too near it to tell in double precision');
}

/** The regulator for checked matrices. */
export function regulatorRiccati(A: Matrix, B: Matrix, Q: Matrix, R: Matrix, N?: Matrix): RiccatiSolution {
  return solveOrExplain(
    { A, B, Q, R, N: N ?? new Matrix(B.rows, B.columns) },
    { unreachable: 'B cannot move it', unweighted: 'Q puts no cost on it' },
  );
}

/** The steady filter for checked matrices: the prediction's covariance `P`, and the predictor-form gain `L`. */
export function filterRiccati(A: Matrix, C: Matrix, W: Matrix, V: Matrix): { P: Matrix; L: Matrix } {
  const { X, K } = solveOrExplain(
    { A: A.transpose(), B: C.transpose(), Q: W, R: V, N: new Matrix(A.rows, C.rows) },
    { unreachable: 'C does not see it', unweighted: 'no process noise drives it' },
  );
  return { P: X, L: K.transpose() };
}

/** The stabilising solution of the discrete algebraic Riccati equation. `A`, `Q` and `R` may be singular. */
export function dare(problem: DareProblem): DareSolution {
  const A = toSquare('A', problem?.A, sidesOf(problem?.B).rows ?? sidesOf(problem?.Q).rows ?? sidesOf(problem?.R).rows);
  const B = toPerState('B', problem.B, A, 'row');
  const Q = toCovariance('Q', problem.Q, A.rows, 'state');
  const R = toCovariance('R', problem.R, B.columns, 'input');
  const because = `B is ${shapeOf(B)}: they must be the same size`;
  const N = problem.N ? toFitting('N', problem.N, { rows: B.rows, columns: B.columns, because }) : undefined;
  const weights =
    N &&
    blockMatrix([
      [Q, N],
      [N.transpose(), R],
    ]);
  if (weights && !isPositiveSemidefinite(weights)) {
    throw new ResiduaError(
      'INVALID_MATRIX',
      'N is too large for Q and R: [Q, N; Nᵀ, R] must be positive semidefinite.',
    );
  }
  const { X, K } = regulatorRiccati(A, B, Q, R, N);
  return { X: X.to2DArray(), K: K.to2DArray() };
}
