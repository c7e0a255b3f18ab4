import { ResiduaError, requireFunction, requireInteger, requireProbability } from '@residua/core';
import {
  checkOrder,
  emptySums,
  estimateFrom,
  type MomentEstimate,
  type MomentSums,
  momentThreshold,
  rateWithMargin,
} from '@residua/math';
import type { Whitener } from '../statistics/whitener.js';
import { addEnergy } from './energy-sums.js';

export interface LearningOptions {
  /** Take the moments from this many complete frames at the start, which must be healthy and are not judged. */
  readonly learn: number;
  /** How many moments to take. Default 4. */
  readonly order?: number;
  /** Called when learning ends. Look at the estimate's `warning`; keep it to pass as `moments` next time. */
  readonly onLearnt?: (estimate: MomentEstimate, threshold: number) => void;
}

/** A limit, or the sums that will give one. */
export interface LimitState {
  threshold: number | null;
  sums: MomentSums | null;
  skipped: number;
}

export interface LimitSource {
  readonly config: unknown;
  init(): LimitState;
  /** Takes in a frame that came before there was a limit. */
  learn?(state: LimitState, whitener: Whitener): void;
}

/** A dead sensor must not leave the detector learning, and silent, for ever. */
const PATIENCE = 10;

export function learntLimit(options: LearningOptions, falseAlarmRate: number, confidence?: number): LimitSource {
  const frames = requireInteger('learn', options.learn, 1, 1e12);
  const order = checkOrder(options.order);
  const onLearnt = options.onLearnt === undefined ? undefined : requireFunction('onLearnt', options.onLearnt);
  const rate =
    confidence === undefined
      ? falseAlarmRate
      : rateWithMargin(falseAlarmRate, frames, requireProbability('confidence', confidence));

  return {
    config: { frames, order, rate },
    init: () => ({ threshold: null, sums: emptySums(order), skipped: 0 }),
    learn(state, whitener) {
      const sums = state.sums as MomentSums;
      if (!addEnergy(sums, whitener) && ++state.skipped > PATIENCE * frames) {
        throw new ResiduaError(
          'TOO_FEW_ROWS',
          `${state.skipped} frames lacked a reading, and only ${sums.count} of the ${frames} to learn from had all.`,
        );
      }
      if (sums.count < frames) return;
      const estimate = estimateFrom(sums);
      state.threshold = momentThreshold(estimate, rate);
      state.sums = null;
      onLearnt?.(estimate, state.threshold);
    },
  };
}
