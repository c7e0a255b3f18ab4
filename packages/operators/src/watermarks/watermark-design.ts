import { checkModel, type Model, ResiduaError, requireBetween, requireFinite, requireOneOf } from '@residua/core';
import { type FlatMatrix, flatten, toCovariance, toFitting } from '@residua/math';
import type { Matrix } from 'ml-matrix';
import { expectedDelay, quietShape } from './rehearse.js';
import { type ReplayLoop, replaySpread } from './replay-loop.js';
import type { SignalLaw } from './signal.js';

/** A random watermark `ξ = shape·s`, and what it does to the residual under a replay. It holds no secret. */
export interface WatermarkDesign extends SignalLaw {
  /** One row for each input, and one column for each entry of the signal `s`. */
  readonly shape: number[][];
  /** What it adds to the mean cost of a step. */
  readonly meanExtraCost: number;
  /** The mean steps to the alarm at a false-alarm rate of 10⁻⁶, simulated for a splice that matches even the signal. */
  readonly expectedDelay: number;
  /** The model that the test trusts, with its noise as covariances. */
  readonly model: Model;
  readonly L: number[][];
  /** Under a replay the residual has mean `−C ζ`, where `ζ⁺ = replayDynamics·ζ + B ξ`. */
  readonly replayDynamics: number[][];
  /** What the recorded watermark adds to the residual's covariance under a replay. */
  readonly replaySpread: number[][];
}

export function requireCorrelation(value: number): number {
  if (Math.abs(requireFinite('correlation', value)) < 1) return value;
  throw new ResiduaError('INVALID_OPTION', `correlation is ${value}: it must be above −1 and below 1.`);
}

export const MOST_BOOST = 10;

/** `steady` is the shape that meets the budget without a boost. */
export function completeDesign(loop: ReplayLoop, steady: Matrix, law: SignalLaw): WatermarkDesign {
  const spread = replaySpread(loop, steady, law.correlation);
  if (!spread.diag().some((variance, i) => variance > 1e-12 * loop.sigma.get(i, i))) {
    throw new ResiduaError('NO_SOLUTION', 'No watermark within this budget shows in the readings: check B and C.');
  }
  const shape = law.boost === 1 ? steady : quietShape(loop, steady, spread, law);
  const [A, B, C, W, V] = [loop.A, loop.B, loop.C, loop.W, loop.V].map(M => M.to2DArray());
  return {
    ...law,
    shape: shape.to2DArray(),
    meanExtraCost: loop.meanExtraCost,
    expectedDelay: expectedDelay(loop, shape, spread, law),
    model: { A, B, C, W, V },
    L: loop.L.to2DArray(),
    replayDynamics: loop.cut.to2DArray(),
    replaySpread: spread.to2DArray(),
  };
}

export interface CheckedWatermark extends SignalLaw, Readonly<Record<'shape' | 'B' | 'C' | 'L' | 'cut', FlatMatrix>> {
  readonly spread: number[][];
}

/** A design may have been through a file, so nothing in it is taken on trust. */
export function checkWatermark(design: WatermarkDesign): CheckedWatermark {
  if (design?.shape === undefined || design.model === undefined) {
    throw new ResiduaError('INVALID_OPTION', 'Give the result of designShapedWatermark or designWhiteWatermark.');
  }
  const { A, B, C } = checkModel(design.model);
  const fitting = (name: 'shape' | 'L' | 'replayDynamics', rows: number, columns?: number): FlatMatrix =>
    flatten(toFitting(name, design[name], { rows, columns, because: "that does not fit the design's model" }));
  return {
    signal: requireOneOf('signal', design.signal, ['binary', 'gaussian']),
    correlation: requireCorrelation(design.correlation),
    boost: requireBetween('boost', design.boost, 1, MOST_BOOST),
    shape: fitting('shape', B.columns),
    B: flatten(B),
    C: flatten(C),
    L: fitting('L', A.rows, C.rows),
    cut: fitting('replayDynamics', A.rows, A.rows),
    spread: toCovariance('replaySpread', design.replaySpread, C.rows, 'output').to2DArray(),
  };
}
