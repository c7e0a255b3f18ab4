import {
  checkOptions,
  type Draft,
  type FrameOperator,
  judge,
  liftInPlace,
  type Residual,
  requireProbability,
  writeVerdict,
} from '@residua/core';
import { chiSquareThreshold } from '@residua/math';
import { perDegrees } from './per-degrees.js';
import type { Tested } from './tested.js';
import { Whitener } from './whitener.js';

/** The options of `chiSquare`. */
export interface ChiSquareOptions {
  /** The share of healthy frames that may alarm. */
  readonly falseAlarmRate: number;
}

/** Tests each residual's energy `rᵀS⁻¹r`, with one degree of freedom for each reading that is present. */
export function chiSquare(options: ChiSquareOptions): FrameOperator<Residual, Tested> {
  checkOptions('chiSquare', options, ['falseAlarmRate']);
  const falseAlarmRate = requireProbability('falseAlarmRate', options.falseAlarmRate);
  const limitFor = perDegrees(degrees => chiSquareThreshold(degrees, falseAlarmRate));
  const whitener = new Whitener();

  return liftInPlace({
    name: 'chiSquare',
    init: () => null,
    write(_state, frame: Draft<Residual, Tested>) {
      whitener.read(frame);
      const statistic = whitener.present.length === 0 ? null : whitener.energy;
      const score = statistic === null ? null : statistic / limitFor(whitener.degrees);
      frame.statistic = statistic;
      writeVerdict(
        frame,
        judge(frame, 'chiSquare', score, score !== null && score > 1 ? whitener.suspects() : undefined),
      );
    },
  });
}
