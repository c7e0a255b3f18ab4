import {
  checkOptions,
  type FrameOperator,
  judge,
  lift,
  ResiduaError,
  type Residual,
  requireProbability,
} from '@residua/core';
import { type Moments, type MomentThresholdOptions, momentThreshold } from '@residua/math';
import { type Tested, tested } from '../statistics/tested.js';
import { Whitener } from '../statistics/whitener.js';
import { type LearningOptions, type LimitSource, learntLimit } from './learnt-limit.js';

/** Give either `moments` or `learn`. */
export interface MomentDetectorOptions extends MomentThresholdOptions, Partial<LearningOptions> {
  /** The most that the share of healthy frames that alarm may be. */
  readonly falseAlarmRate: number;
  /** The healthy energy's moments: known, or from `residualMoments`. */
  readonly moments?: Moments;
}

function limitSource(options: MomentDetectorOptions): LimitSource {
  const { moments, learn, confidence } = options;
  const falseAlarmRate = requireProbability('falseAlarmRate', options.falseAlarmRate);
  if (moments === undefined && learn !== undefined)
    return learntLimit({ ...options, learn }, falseAlarmRate, confidence);
  if (moments === undefined || (learn ?? options.order ?? options.onLearnt) !== undefined) {
    throw new ResiduaError(
      'INVALID_OPTION',
      'momentDetector needs either moments, or learn with its order and onLearnt.',
    );
  }
  const threshold = momentThreshold(moments, falseAlarmRate, { confidence });
  return { config: { threshold }, init: () => ({ threshold, sums: null, skipped: 0 }) };
}

/** Tests each residual's energy `rᵀS⁻¹r` against a limit that holds for every law with the healthy energy's moments. */
export function momentDetector(options: MomentDetectorOptions): FrameOperator<Residual, Tested> {
  checkOptions('momentDetector', options, ['falseAlarmRate', 'moments', 'learn', 'order', 'confidence', 'onLearnt']);
  const source = limitSource(options);
  const whitener = new Whitener();

  return lift({
    name: 'momentDetector',
    config: source.config,
    init: source.init,
    step(state, frame: Residual): Tested {
      whitener.read(frame);
      const { threshold } = state;
      if (threshold === null) source.learn?.(state, whitener);
      if (threshold === null || whitener.present.length === 0)
        return tested(judge(frame, 'momentDetector', null), null);
      const { energy } = whitener;
      const score = energy === 0 ? 0 : energy / threshold;
      return tested(judge(frame, 'momentDetector', score, score > 1 ? whitener.suspects() : undefined), energy);
    },
  });
}
