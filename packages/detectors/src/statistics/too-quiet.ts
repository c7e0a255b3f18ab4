import {
  checkOptions,
  type FrameOperator,
  type Judged,
  judge,
  lift,
  type Residual,
  requireProbability,
} from '@residua/core';
import { chiSquareFloor } from '@residua/math';
import { channelEnergy, perChannel } from './channel-energy.js';
import { perDegrees } from './per-degrees.js';
import { rankSuspects } from './rank-suspects.js';
import { requireWindow, slide, slidingSums } from './sliding-sums.js';
import { Whitener } from './whitener.js';
import type { WindowOptions } from './windowed-chi-square.js';

/**
 * Alarms when some channel's residuals are smaller than noise allows, as with a frozen sensor or readings forged from
 * the model. The channels share the false-alarm rate equally. Nothing is judged until a window has passed.
 */
export function tooQuiet(options: WindowOptions): FrameOperator<Residual, Judged> {
  checkOptions('tooQuiet', options, ['window', 'falseAlarmRate']);
  const window = requireWindow(options.window);
  const falseAlarmRate = requireProbability('falseAlarmRate', options.falseAlarmRate);
  const floorsFor = perDegrees(channels => perDegrees(readings => chiSquareFloor(readings, falseAlarmRate / channels)));
  const whitener = new Whitener();

  return lift({
    name: 'tooQuiet',
    config: { window },
    // Each channel has two totals: its energy, and its number of readings.
    init: () => ({ seen: 0, sums: slidingSums(), totals: [] as number[] }),
    step(state, frame: Residual): Judged {
      whitener.read(frame);
      const totals = perChannel(state.totals, frame, 2).fill(0);
      for (const channel of whitener.present) {
        totals[2 * channel] = channelEnergy(frame, channel);
        totals[2 * channel + 1] = 1;
      }
      slide(state.sums, totals, window);
      state.totals = totals;
      if (++state.seen < window || whitener.present.length === 0) return judge(frame, 'tooQuiet', null);

      const floorFor = floorsFor(whitener.present.length);
      const scores = whitener.present.map(channel => floorFor(totals[2 * channel + 1]) / totals[2 * channel]);
      const score = Math.max(...scores);
      const quiet = score > 1 ? rankSuspects(scores.map(Math.log)).map(place => whitener.present[place]) : undefined;
      return judge(frame, 'tooQuiet', score, quiet);
    },
  });
}
