import { checkOptions, type Model, noiseBounds, ResiduaError, requireBoolean } from '@residua/core';
import {
  block,
  blockMatrix,
  CIRCLE_WIDTH,
  eigenvalues,
  filterRiccati,
  formatMode,
  invariantSet,
  type MatrixLike,
  modulus,
  spectralRadius,
  toFitting,
  unstabilisableMode,
  type Zonotope,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { type ControlLoop, checkLoop, type LoopDesign } from './control-loop.js';

/** The choices that `designZonotopicWatermark` leaves to you. */
export interface ZonotopicWatermarkTuning {
  /** The signal's dynamics under a replay. An eigenvalue further outside the unit circle is quicker and dearer. */
  readonly M: MatrixLike;
  /** Count the sensor noise once where the paper counts it twice. The set is as safe, and smaller. Default false. */
  readonly tight?: boolean;
}

/** The gain, the cost and the healthy set of a zonotopic watermark. */
export interface ZonotopicWatermarkDesign {
  /** The gain of the second observer, whose state is `[x; e; ψ]`. */
  readonly G: number[][];
  /** The radius of that observer's least invariant error set. */
  readonly errorRadius: number;
  /** What the signal adds to the `cost` of the loop's design. */
  readonly performanceLoss: number;
  /** A healthy signal never leaves this set. */
  readonly signalSet: Zonotope;
  readonly model: Model;
  readonly K: number[][];
  readonly L: number[][];
  readonly M: number[][];
}

/** `Ã` and `C̃`: the loop in `[x; e; ψ]`, where `e` is the first filter's error and `ψ` drives the input. */
export function augmented(
  { A, B, C, K, L }: Pick<ControlLoop, 'A' | 'B' | 'C' | 'K' | 'L'>,
  M: Matrix,
): { dynamics: Matrix; sensing: Matrix } {
  return {
    dynamics: blockMatrix([
      [Matrix.sub(A, B.mmul(K)), B.mmul(K), B],
      [0, Matrix.sub(A, L.mmul(C)), 0],
      [0, 0, M],
    ]),
    sensing: blockMatrix([[C, new Matrix(C.rows, A.rows + M.rows)]]),
  };
}

function checkTuning(loop: ControlLoop, value: MatrixLike): Matrix {
  const inputs = loop.B.columns;
  const M = toFitting('M', value, { rows: inputs, columns: inputs, because: 'it needs a row and a column per input' });
  const refusal = (why: string): ResiduaError =>
    new ResiduaError('INVALID_OPTION', `M cannot reveal a replay: ${why}.`);
  if (spectralRadius(M) <= 1 + CIRCLE_WIDTH) throw refusal('it has no eigenvalue outside the unit circle');
  const marginal = eigenvalues(M).find(mode => Math.abs(modulus(mode) - 1) <= CIRCLE_WIDTH);
  if (marginal)
    throw refusal(`its mode ${formatMode(marginal)} lies on the unit circle, so its observer never settles`);
  const { dynamics, sensing } = augmented(loop, M);
  const hidden = unstabilisableMode(dynamics.transpose(), sensing.transpose());
  if (hidden) throw refusal(`its mode ${formatMode(hidden)} is undetectable from the readings, so nothing holds it`);
  return M;
}

/** The watermark of Trapiello and Puig (2022): a signal that only honest readings keep from growing. */
export function designZonotopicWatermark(
  model: Model,
  lqz: LoopDesign,
  tuning: ZonotopicWatermarkTuning,
): ZonotopicWatermarkDesign {
  checkOptions('designZonotopicWatermark', tuning, ['M', 'tight']);
  const tight = requireBoolean('tight', tuning.tight ?? false);
  const loop = checkLoop(model, lqz);
  const { E, F } = noiseBounds(loop);
  const M = checkTuning(loop, tuning.M);
  const { dynamics, sensing } = augmented(loop, M);
  const [n, m] = [loop.A.rows, M.rows];

  // Ẽ = [process, sensors]
  const process = blockMatrix([[E], [E], [new Matrix(m, E.columns)]]);
  const sensors = blockMatrix([[new Matrix(n, F.columns)], [loop.L.mmul(F).mul(-1)], [new Matrix(m, F.columns)]]);
  const noise = blockMatrix([[process, sensors]]);
  const { P, L: G } = filterRiccati(dynamics, sensing, noise.mmul(noise.transpose()), F.mmul(F.transpose()));
  const heard = G.mmul(F).mul(-1);
  const drive = blockMatrix([tight ? [process, heard.add(sensors)] : [noise, heard]]);
  const errorSet = invariantSet(Matrix.sub(dynamics, G.mmul(sensing)), drive);

  return {
    G: G.to2DArray(),
    errorRadius: Math.sqrt(P.trace()),
    performanceLoss: loop.inputWeight.mmul(block(P, 2 * n, 2 * n, m, m)).trace(),
    signalSet: errorSet.project(Array.from({ length: m }, (_, i) => 2 * n + i)),
    model: { A: loop.A.to2DArray(), B: loop.B.to2DArray(), C: loop.C.to2DArray() },
    K: loop.K.to2DArray(),
    L: loop.L.to2DArray(),
    M: M.to2DArray(),
  };
}
