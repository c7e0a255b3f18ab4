import { checkOptions, requireFinite } from '@residua/core';
import { type PerChannel, perChannel } from './attack-window.js';
import { type AttackedSignal, type Attacker, attacker, SIGNAL_KEYS, type SignalAttackOptions } from './attacker.js';

/** The options of `scaleAttack`. */
export interface ScaleAttackOptions<On extends AttackedSignal = AttackedSignal> extends SignalAttackOptions<On> {
  /** 1 changes nothing, 0 sends zeros and −1 flips the sign. */
  readonly factor: PerChannel;
}

/** Multiplies by a constant, like a wrong calibration. */
export function scaleAttack<On extends AttackedSignal = 'readings'>(
  options: ScaleAttackOptions<On>,
): Attacker<NoInfer<On>> {
  checkOptions('scaleAttack', options, ['factor', ...SIGNAL_KEYS]);
  const factorFor = perChannel('factor', options.factor, options, requireFinite);

  return attacker(options, {
    name: 'scaleAttack',
    init: () => null,
    forge: (_memory, values) => factorFor(values.length).map((factor, i) => values[i] * factor),
  });
}
