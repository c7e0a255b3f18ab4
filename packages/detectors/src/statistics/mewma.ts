import { checkOptions, type FrameOperator, judge, lift, type Residual, requireBetween } from '@residua/core';
import { chiSquareThreshold, mewmaLimit } from '@residua/math';
import { HUGE, perChannel } from './channel-energy.js';
import { checkFalseAlarms, type FalseAlarms } from './false-alarms.js';
import { perDegrees } from './per-degrees.js';
import { type Tested, tested } from './tested.js';
import { Whitener } from './whitener.js';

/** The options of `mewma`. */
export interface MewmaOptions extends FalseAlarms {
  /** The newest frame's share of the average, from 0.01 to 1. Less finds a smaller bias, later. Default 0.2. */
  readonly weight?: number;
}

/** The multivariate EWMA of Lowry and others (1992): finds a small, lasting bias in any direction of the residual. */
export function mewma(options: MewmaOptions): FrameOperator<Residual, Tested> {
  checkOptions('mewma', options, ['falseAlarmRate', 'runLength', 'weight']);
  const { rate, byRunLength } = checkFalseAlarms('mewma', options);
  const weight = requireBetween('weight', options.weight ?? 0.2, 0.01, 1);
  const limitFor = perDegrees(degrees =>
    byRunLength ? mewmaLimit(degrees, weight, 1 / rate) : chiSquareThreshold(degrees, rate),
  );
  const whitener = new Whitener();

  return lift({
    name: 'mewma',
    config: { weight },
    init: () => ({ average: [] as number[] }),
    step(state, frame: Residual): Tested {
      whitener.read(frame);
      const { present, white } = whitener;
      const average = perChannel(state.average, frame);
      state.average = average;
      if (present.length === 0) return tested(judge(frame, 'mewma', null), null);

      // A channel that is missing keeps its average, and sits this frame out.
      let energy = 0;
      for (let i = 0; i < present.length; i++) {
        const entry = Math.abs(white[i]) < HUGE ? white[i] : HUGE;
        average[present[i]] += weight * (entry - average[present[i]]);
        energy += average[present[i]] ** 2;
      }
      const statistic = (energy * (2 - weight)) / weight;
      const score = statistic / limitFor(whitener.degrees);
      const suspects = score > 1 ? whitener.suspects(present.map(channel => average[channel])) : undefined;
      return tested(judge(frame, 'mewma', score, suspects), statistic);
    },
  });
}
