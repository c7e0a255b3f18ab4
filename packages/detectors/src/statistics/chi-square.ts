import { checkOptions, type FrameOperator, judge, lift, type Residual, requireProbability } from '@residua/core';
import { chiSquareThreshold } from '@residua/math';
import { perDegrees } from './per-degrees.js';
import { type Tested, tested } from './tested.js';
import { Whitener } from './whitener.js';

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

  return lift({
    name: 'chiSquare',
    init: () => null,
    step(_state, frame: Residual): Tested {
      whitener.read(frame);
      if (whitener.present.length === 0) return tested(judge(frame, 'chiSquare', null), null);
      const score = whitener.energy / limitFor(whitener.degrees);
      return tested(judge(frame, 'chiSquare', score, score > 1 ? whitener.suspects() : undefined), whitener.energy);
    },
  });
}
