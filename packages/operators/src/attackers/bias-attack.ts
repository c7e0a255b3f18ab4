import { checkOptions, requireFinite } from '@residua/core';
import { type PerChannel, perChannel } from './attack-window.js';
import { type AttackedSignal, type Attacker, attacker, SIGNAL_KEYS, type SignalAttackOptions } from './attacker.js';

/** The options of `biasAttack`. */
export interface BiasAttackOptions<On extends AttackedSignal = AttackedSignal> extends SignalAttackOptions<On> {
  /** What is added, in the channel's own units. */
  readonly bias: PerChannel;
}

/** Adds a constant. */
export function biasAttack<On extends AttackedSignal = 'readings'>(
  options: BiasAttackOptions<On>,
): Attacker<NoInfer<On>> {
  checkOptions('biasAttack', options, ['bias', ...SIGNAL_KEYS]);
  const biasFor = perChannel('bias', options.bias, options, requireFinite);

  return attacker(options, {
    name: 'biasAttack',
    init: () => null,
    forge: (_memory, values) => biasFor(values.length).map((bias, i) => values[i] + bias),
  });
}
