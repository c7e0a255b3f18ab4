import {
  type Checkpoint,
  checkOptions,
  type FrameOperator,
  lift,
  ResiduaError,
  requireFinite,
  requireFunction,
  requirePositive,
  requireProbability,
} from '@residua/core';
import type { OperatorFunction } from 'rxjs';
import { type AttackOptions, attackedChannels, checkWindow, type PerChannel, perChannel } from './attack-window.js';
import { furthestUnder } from './furthest-under.js';
import { type Reaction, Shadow } from './shadow.js';
import { type Attacked, type Exposed, readingsOf, stepOf, untouched, withReadings } from './tamper.js';

/** The options of `stealthyAttack`. */
export interface StealthyAttackOptions<Frame extends Exposed = Exposed> extends AttackOptions {
  /** The estimator and detector to slip past. The attacker runs its own copy, so all its state must be in blocks. */
  readonly against: OperatorFunction<Frame, Reaction>;
  /** Which way to push the attacked channels. Default 1: all upwards alike. */
  readonly direction?: PerChannel;
  /** The score to stay under. Default 0.95. */
  readonly level?: number;
  /** The furthest push in one step, as a multiple of `direction`, for a detector that never objects. Default 10⁶. */
  readonly most?: number;
}

interface Scheme<Frame> {
  seen: number;
  /** The last push, as a first guess at the next. */
  stride: number;
  /** What was last added to each attacked channel. */
  offsets: number[];
  shadow: Shadow<Frame>;
}

/** At each step, pushes the readings as far in one direction as a given detector allows without an alarm. */
export function stealthyAttack<Frame extends Exposed = Exposed>(
  options: StealthyAttackOptions<Frame>,
): FrameOperator<Frame, Attacked> {
  checkOptions('stealthyAttack', options, ['against', 'direction', 'level', 'most', 'from', 'to', 'channels']);
  const against = requireFunction('against', options.against);
  const window = checkWindow(options);
  const directionFor = perChannel('direction', options.direction ?? 1, options, requireFinite);
  if ([options.direction ?? 1].flat().every(entry => entry === 0)) {
    throw new ResiduaError('INVALID_OPTION', 'direction is all zeros: it must point somewhere.');
  }
  const level = requireProbability('level', options.level ?? 0.95);
  const most = requirePositive('most', options.most ?? 1e6);

  function forge(state: Scheme<Frame>, frame: Frame, y: readonly number[], channels: readonly number[]): number[] {
    const rehearse = (values: number[]): Reaction =>
      state.shadow.rehearse({ ...frame, ...withReadings(frame, channels, values) });
    const held = channels.map((channel, i) => y[channel] + (state.offsets[i] ?? 0));
    const { score, residual } = rehearse(held);
    if (score === null) return held;

    // Starting from what the estimator expects leaves the detector's whole allowance for the push.
    const expected = residual?.length === y.length ? held.map((value, i) => value - residual[channels[i]]) : held;
    const start = expected !== held && (rehearse(expected).score ?? 0) <= Math.max(score, level) ? expected : held;
    const direction = directionFor(channels.length);
    const pushed = (by: number): number[] => start.map((value, i) => value + by * direction[i]);
    const push = furthestUnder(by => rehearse(pushed(by)).score ?? 0, level, state.stride, most);
    state.stride = Math.abs(push) || state.stride;
    return pushed(push);
  }

  return lift<Frame, Attacked, Scheme<Frame>>({
    name: 'stealthyAttack',
    config: window,
    init: () => ({ seen: 0, stride: 1, offsets: [], shadow: new Shadow(against) }),
    save: state => ({ ...state, shadow: state.shadow.checkpoint() }),
    restore(saved) {
      const state = saved as Omit<Scheme<Frame>, 'shadow'> & { shadow: Checkpoint };
      return { ...state, shadow: new Shadow(against, state.shadow) };
    },
    step(state, frame) {
      const step = stepOf(frame, state);
      const y = readingsOf(frame);
      const channels = attackedChannels(window, 'y', y.length);
      if (step < window.from) state.shadow.send(frame);
      if (step < window.from || step >= window.to) return untouched(frame);

      const values = forge(state, frame, y, channels);
      state.offsets = values.map((value, i) =>
        Number.isNaN(value) ? (state.offsets[i] ?? 0) : value - y[channels[i]],
      );
      const forged = withReadings(frame, channels, values);
      state.shadow.send({ ...frame, ...forged });
      return forged;
    },
  });
}
