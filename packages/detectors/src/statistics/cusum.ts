import { checkOptions, type FrameOperator, judge, lift, type Residual, requireBetween } from '@residua/core';
import { CUSUM_CEILING, chiSquareTail, chiSquareThreshold, cusumLimit } from '@residua/math';
import { channelEnergy, HUGE, perChannel } from './channel-energy.js';
import { checkFalseAlarms, type FalseAlarms } from './false-alarms.js';
import { perDegrees } from './per-degrees.js';
import { rankSuspects } from './rank-suspects.js';
import { type Tested, tested } from './tested.js';
import { Whitener } from './whitener.js';

/** The options of `cusum`. */
export interface CusumOptions extends FalseAlarms {
  /** The rise in the residual's energy to catch soonest, in standard deviations of it, from 0.25 to 10. Default 1. */
  readonly shift?: number;
}

/** The energy of a complete frame that is just as likely as this one, so that missing readings leave the rate alone. */
function completeEnergy({ energy, degrees }: Whitener, channels: number): number {
  if (degrees === channels || degrees === 0) return energy;
  const tail = chiSquareTail(energy, degrees);
  return tail > 1e-300 && tail < 1 ? chiSquareThreshold(channels, tail) : energy;
}

/** Page's one-sided CUSUM of the residual's energy: finds a small, lasting rise that no single frame shows. */
export function cusum(options: CusumOptions): FrameOperator<Residual, Tested> {
  checkOptions('cusum', options, ['falseAlarmRate', 'runLength', 'shift']);
  const { rate, byRunLength } = checkFalseAlarms('cusum', options);
  const shift = requireBetween('shift', options.shift ?? 1, 0.25, 10);
  const designFor = perDegrees(degrees => {
    // Halfway to the shift, unless that is so high that even a limit of 0 would alarm too seldom.
    const drift = Math.min(degrees + (shift / 2) * Math.sqrt(2 * degrees), chiSquareThreshold(degrees, 2 * rate));
    return { drift, limit: cusumLimit({ degrees, drift, restarts: byRunLength }, rate) };
  });
  const whitener = new Whitener();

  return lift({
    name: 'cusum',
    config: { rate, byRunLength, shift },
    init: () => ({ sum: 0, blame: [] as number[] }),
    step(state, frame: Residual): Tested {
      whitener.read(frame);
      const blame = perChannel(state.blame, frame);
      state.blame = blame;
      if (whitener.present.length === 0) return tested(judge(frame, 'cusum', null), null);

      const { drift, limit } = designFor(blame.length);
      const sum = Math.max(0, state.sum + Math.min(HUGE, completeEnergy(whitener, blame.length)) - drift);
      for (const channel of whitener.present) blame[channel] += channelEnergy(frame, channel) - 1;
      const verdict = judge(frame, 'cusum', sum / limit, sum > limit ? rankSuspects(blame) : undefined);

      state.sum = Math.min(sum, CUSUM_CEILING * limit);
      if (sum === 0 || state.sum < sum) for (let i = 0; i < blame.length; i++) blame[i] *= sum && state.sum / sum;
      return tested(verdict, sum);
    },
  });
}
