import { checkOptions, type FrameOperator, judge, lift, type Residual, requireProbability } from '@residua/core';
import { chiSquareThreshold } from '@residua/math';
import { channelEnergy, HUGE, perChannel } from './channel-energy.js';
import { perDegrees } from './per-degrees.js';
import { rankSuspects } from './rank-suspects.js';
import { requireWindow, slide, slidingSums } from './sliding-sums.js';
import { type Tested, tested } from './tested.js';
import { Whitener } from './whitener.js';

/** The options of `windowedChiSquare` and `tooQuiet`. */
export interface WindowOptions {
  /** How many of the latest frames are judged together, up to 100,000. */
  readonly window: number;
  /** The share of healthy frames that may alarm. */
  readonly falseAlarmRate: number;
}

/** `chiSquare` summed over a window: it finds a smaller, lasting rise in the residual's energy. */
export function windowedChiSquare(options: WindowOptions): FrameOperator<Residual, Tested> {
  checkOptions('windowedChiSquare', options, ['window', 'falseAlarmRate']);
  const window = requireWindow(options.window);
  const falseAlarmRate = requireProbability('falseAlarmRate', options.falseAlarmRate);
  const limitFor = perDegrees(degrees => chiSquareThreshold(degrees, falseAlarmRate));
  const whitener = new Whitener();

  return lift({
    name: 'windowedChiSquare',
    config: { window },
    init: () => ({ joint: slidingSums(), channels: slidingSums(), excess: [] as number[] }),
    step(state, frame: Residual): Tested {
      whitener.read(frame);
      const joint = [Math.min(HUGE, whitener.energy), whitener.degrees];
      slide(state.joint, joint, window);
      state.excess = perChannel(state.excess, frame).fill(0);
      for (const channel of whitener.present) state.excess[channel] = channelEnergy(frame, channel) - 1;
      slide(state.channels, state.excess, window);
      if (whitener.present.length === 0) return tested(judge(frame, 'windowedChiSquare', null), null);

      const [energy, degrees] = joint;
      const score = energy / limitFor(degrees);
      return tested(
        judge(frame, 'windowedChiSquare', score, score > 1 ? rankSuspects(state.excess) : undefined),
        energy,
      );
    },
  });
}
