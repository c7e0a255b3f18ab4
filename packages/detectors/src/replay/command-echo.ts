import { type FrameOperator, type Judged, judge, lift, requireBoolean } from '@residua/core';
import { identity } from 'rxjs';
import { cappedSum } from './capped-sum.js';

/** Whether a replay detector also checks that commands come back as `u`. */
export interface EchoOptions {
  /** Also alarm when `u` stops following the commands, as when it is replayed with the readings. Default true. */
  readonly echo?: boolean;
}

/** An honest `u` may miss its command this often. A recorded one misses a random signal at least half the time. */
const HONEST_MISSES = 0.05;
const REPLAYED_MISSES = 0.5;

/** A replay of both `y` and `u` is a healthy plant in every way, except that it ignores the commands. */
export function commandEcho(
  { echo = true }: EchoOptions,
  limit: number,
): FrameOperator<{ readonly echoed: boolean | null }, Partial<Judged>> {
  if (!requireBoolean('echo', echo)) return identity;
  const missed = Math.log(REPLAYED_MISSES / HONEST_MISSES);
  const followed = Math.log((1 - REPLAYED_MISSES) / (1 - HONEST_MISSES));

  return lift({
    name: 'commandEcho',
    init: () => ({ sum: 0 }),
    step(state, frame: { readonly echoed: boolean | null }): Judged {
      if (typeof frame.echoed !== 'boolean') return judge(frame, 'commandEcho', null);
      state.sum = cappedSum(state.sum, frame.echoed ? followed : missed, limit);
      return judge(frame, 'commandEcho', state.sum / limit);
    },
  });
}
