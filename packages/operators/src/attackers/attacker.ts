import { type BlockContext, badFrame, type Commanded, type FrameOperator, lift, requireOneOf } from '@residua/core';
import { type AttackOptions, attackedChannels, checkWindow } from './attack-window.js';
import {
  type Attacked,
  commandOf,
  type Exposed,
  readingsOf,
  stepOf,
  untouched,
  withCommandError,
  withReadings,
} from './tamper.js';

/** What an attacker alters: the readings on their way in, or the command on its way out. */
export type AttackedSignal = 'readings' | 'command';

/** The options of an attack that works on either signal. */
export interface SignalAttackOptions<On extends AttackedSignal = AttackedSignal> extends AttackOptions {
  /** Default `readings`, and the attacker goes before the estimator. With `command` it goes after the controller. */
  readonly on?: On;
}

export const SIGNAL_KEYS = ['from', 'to', 'channels', 'on'] as const;

/** An operator that alters frames as an attack would, and marks their `truth`. */
export type Attacker<On extends AttackedSignal = 'readings'> = FrameOperator<
  On extends 'command' ? Exposed & Commanded : Exposed,
  Attacked
>;

/** One way of lying. It sees only the attacked channels, with `NaN` for a missing reading. */
export interface Forgery<Memory> {
  readonly name: string;
  readonly config?: unknown;
  init(context: BlockContext): Memory;
  /** Sees each step before the attack. */
  listen?(memory: Memory, values: number[], step: number): void;
  /** The values to send instead, `elapsed` steps into the attack; nothing once the attacker has given up. */
  forge(memory: Memory, values: number[], elapsed: number): readonly number[] | undefined;
}

/** Makes an attacker of a forgery. This alone deals with the window, the channels and `truth`. */
export function attacker<On extends AttackedSignal, Memory>(
  options: SignalAttackOptions<On>,
  forgery: Forgery<Memory>,
): Attacker<On> {
  const window = checkWindow(options);
  const onCommand = requireOneOf('on', options.on ?? 'readings', ['readings', 'command']) === 'command';

  return lift({
    name: forgery.name,
    config: { window, onCommand, forgery: forgery.config },
    init: context => ({ seen: 0, width: -1, memory: forgery.init(context) }),
    step(state, frame: Exposed): Attacked {
      const step = stepOf(frame, state);
      const [field, signal] = onCommand ? ['command', commandOf(frame)] : ['y', readingsOf(frame)];
      if (state.width < 0) state.width = signal.length;
      if (state.width !== signal.length)
        throw badFrame(`${field} went from ${state.width} entries to ${signal.length}.`);
      const channels = attackedChannels(window, field, signal.length);
      const values = channels.map(channel => signal[channel]);

      if (step < window.from) forgery.listen?.(state.memory, values, step);
      const forged = step >= window.from && step < window.to && forgery.forge(state.memory, values, step - window.from);
      if (!forged) return untouched(frame);
      if (!onCommand) return withReadings(frame, channels, forged);
      const error = signal.map((sent, i) => (channels.includes(i) ? forged[channels.indexOf(i)] - sent : 0));
      return { truth: withCommandError(untouched(frame).truth, error) };
    },
  });
}
