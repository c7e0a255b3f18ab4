import { checkModel, checkOptions, lift, type Model, ResiduaError, readReadings } from '@residua/core';
import { addProduct, allFinite, flatten, multiply, subtractProduct, toVector, zeros } from '@residua/math';
import { type AttackOptions, attackedChannels, checkWindow, WINDOW_KEYS } from './attack-window.js';
import type { Attacker } from './attacker.js';
import { type Attacked, type Exposed, stepOf, untouched, withCommandError, withReadings } from './tamper.js';

/** The options of `covertAttack`. */
export interface CovertAttackOptions extends AttackOptions {
  /** What is added to the command, one number per input. */
  readonly input: readonly number[];
}

/**
 * Adds to the command, and takes what `model` says that does to the plant out of the readings on `channels`.
 * With the right model and every channel, the frames are those of a healthy run. It goes before the estimator.
 */
export function covertAttack(model: Model, options: CovertAttackOptions): Attacker {
  checkOptions('covertAttack', options, ['input', ...WINDOW_KEYS]);
  const checked = checkModel(model);
  const [A, B, C] = [flatten(checked.A), flatten(checked.B), flatten(checked.C)];
  if (B.columns === 0) throw new ResiduaError('INVALID_MODEL', 'The model has no B: a covert attack needs an input.');
  const input = toVector('input', options.input, B.columns, 'one per column of B');
  const window = checkWindow(options);
  const stray = window.channels?.find(channel => channel >= C.rows);
  if (stray !== undefined) {
    throw new ResiduaError('INVALID_OPTION', `channels has ${stray} but the model's last output is ${C.rows - 1}.`);
  }
  const channels = attackedChannels(window, 'y', C.rows);

  return lift({
    name: 'covertAttack',
    config: { window, A: checked.A, B: checked.B },
    init: () => ({ seen: 0, effect: zeros(A.rows) }),
    step(state, frame: Exposed): Attacked {
      const step = stepOf(frame, state);
      if (step < window.from || step >= window.to) return untouched(frame);
      if (!allFinite(state.effect)) throw new ResiduaError('DIVERGED', 'the effect on an unstable plant overflowed.');
      const cleaned = subtractProduct(readReadings(frame, C.rows), C, state.effect);
      state.effect = addProduct(multiply(A, state.effect), B, input);
      const hidden = withReadings(
        frame,
        channels,
        channels.map(channel => cleaned[channel]),
      );
      return Object.assign(hidden, { truth: withCommandError(hidden.truth, input) });
    },
  });
}
