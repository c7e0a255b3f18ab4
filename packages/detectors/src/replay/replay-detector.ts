import {
  badFrame,
  checkOptions,
  type FrameOperator,
  judge,
  lift,
  type Residual,
  requireProbability,
} from '@residua/core';
import { rankSuspects } from '../statistics/rank-suspects.js';
import { type Tested, tested } from '../statistics/tested.js';
import { cappedSum } from './capped-sum.js';
import { commandEcho, type EchoOptions } from './command-echo.js';

/** The options of `replayDetector`. */
export interface ReplayDetectorOptions extends EchoOptions {
  /** An upper bound on the share of healthy frames that alarm. */
  readonly falseAlarmRate: number;
}

interface Responded {
  readonly response: Residual;
  readonly replayEvidence: number | null;
  readonly echoed: boolean | null;
}

/** Tests whether the readings answer a shaped or white watermark, by a CUSUM of the likelihood ratio. */
export function replayDetector(options: ReplayDetectorOptions): FrameOperator<Responded, Tested> {
  checkOptions('replayDetector', options, ['falseAlarmRate', 'echo']);
  const limit = -Math.log(requireProbability('falseAlarmRate', options.falseAlarmRate));
  const echo = commandEcho(options, limit);

  const test = lift({
    name: 'replayDetector',
    // `excess` is each channel's energy beyond a healthy one's, since the sum last stood at 0.
    init: () => ({ sum: 0, excess: [] as number[] }),
    step(state, frame: Responded): Tested {
      const { response, replayEvidence: evidence } = frame;
      if (response === undefined || evidence === undefined) {
        throw badFrame('there is no response: put shapedWatermark, whiteWatermark or loggedWatermark before it.');
      }
      if (evidence === null) return tested(judge(frame, 'replayDetector', null), null);

      state.sum = cappedSum(state.sum, evidence, limit);
      response.residual.forEach((entry, i) => {
        const energy = (entry * entry) / response.residualCovariance[i][i] - 1 || 0;
        state.excess[i] = state.sum === 0 ? 0 : (state.excess[i] ?? 0) + energy;
      });
      const suspects = state.sum > limit ? rankSuspects(state.excess) : undefined;
      return tested(judge(frame, 'replayDetector', state.sum / limit, suspects), state.sum);
    },
  });
  return source => test(echo(source));
}
