import { Matrix } from 'ml-matrix';
import { requirePositive } from '../checks/options.js';
import { block, blockMatrix } from '../matrices/blocks.js';
import { infinityNorm } from '../matrices/norms.js';
import { toPerState, toSquare } from '../matrices/shapes.js';
import { congruence, symmetrise, toCovariance } from '../matrices/symmetric.js';
import { type MatrixLike, sidesOf } from '../matrices/to-matrix.js';
import { exponential } from './expm.js';

/** `ẋ = A x + B u + w`, where the white noise `w` has the spectral density `W`. */
export interface ContinuousSystem {
  readonly A: MatrixLike;
  readonly B?: MatrixLike;
  readonly W?: MatrixLike;
}

/** `x⁺ = A x + B u + w` with `cov w = W`. Where the system gave none, `B` has no columns and `W` is zero. */
export interface SampledSystem {
  readonly A: number[][];
  readonly B: number[][];
  readonly W: number[][];
}

/** `∫ e^{As} W e^{Aᵀs} ds`. Van Loan's formula holds `e^{−A s}`, so use it on a short step and double up. */
function sampledNoise(A: Matrix, W: Matrix, step: number): Matrix {
  const n = A.rows;
  const doublings = Math.min(1024, Math.max(0, Math.ceil(Math.log2(infinityNorm(A) * step))));
  const vanLoan = exponential(
    blockMatrix([
      [Matrix.mul(A, -1), W],
      [0, A.transpose()],
    ]).mul(step / 2 ** doublings),
  );
  let transition = block(vanLoan, n, n, n, n).transpose();
  const noise = symmetrise(transition.mmul(block(vanLoan, 0, n, n, n)));
  for (let i = 0; i < doublings; i++) {
    noise.add(congruence(transition, noise));
    transition = transition.mmul(transition);
  }
  return noise;
}

/** Samples a continuous system exactly, with the input held over each `step`, in the time unit of `A`. */
export function discretise(system: ContinuousSystem, step: number): SampledSystem {
  const A = toSquare('A', system?.A, sidesOf(system?.B).rows ?? sidesOf(system?.W).rows);
  const n = A.rows;
  const B = system.B === undefined ? new Matrix(n, 0) : toPerState('B', system.B, A, 'row');
  const W = toCovariance('W', system.W ?? 0, n, 'state');
  requirePositive('step', step);

  // exp([A, B; 0, 0] step) = [A_d, B_d; 0, I]
  const held = exponential(
    blockMatrix([
      [A, B],
      [0, new Matrix(B.columns, B.columns)],
    ]).mul(step),
  );
  return {
    A: block(held, 0, 0, n, n).to2DArray(),
    B: block(held, 0, n, n, B.columns).to2DArray(),
    W: sampledNoise(A, W, step).to2DArray(),
  };
}
