import { checkOptions } from '@residua/core';
import { type AttackedSignal, type Attacker, attacker, SIGNAL_KEYS, type SignalAttackOptions } from './attacker.js';

/** Repeats each channel's last value from before the attack, or its first one where there was none. */
export function freezeAttack<On extends AttackedSignal = 'readings'>(
  options: SignalAttackOptions<On> = {},
): Attacker<NoInfer<On>> {
  checkOptions('freezeAttack', options, SIGNAL_KEYS);

  return attacker(options, {
    name: 'freezeAttack',
    init: () => ({ held: [] as number[] }),
    listen(memory, values) {
      memory.held = values.map((value, i) => (Number.isNaN(value) ? (memory.held[i] ?? value) : value));
    },
    forge(memory, values) {
      memory.held = values.map((value, i) => (Number.isFinite(memory.held[i]) ? memory.held[i] : value));
      return memory.held;
    },
  });
}
