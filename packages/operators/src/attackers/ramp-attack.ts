import { checkOptions, requireFinite } from '@residua/core';
import { type PerChannel, perChannel } from './attack-window.js';
import { type AttackedSignal, type Attacker, attacker, SIGNAL_KEYS, type SignalAttackOptions } from './attacker.js';

/** The options of `rampAttack`. */
export interface RampAttackOptions<On extends AttackedSignal = AttackedSignal> extends SignalAttackOptions<On> {
  /** How much the offset grows at each step, the first included. */
  readonly slope: PerChannel;
}

/** Adds an offset that grows steadily, like a drifting sensor. */
export function rampAttack<On extends AttackedSignal = 'readings'>(
  options: RampAttackOptions<On>,
): Attacker<NoInfer<On>> {
  checkOptions('rampAttack', options, ['slope', ...SIGNAL_KEYS]);
  const slopeFor = perChannel('slope', options.slope, options, requireFinite);

  return attacker(options, {
    name: 'rampAttack',
    init: () => null,
    forge: (_memory, values, elapsed) => slopeFor(values.length).map((slope, i) => values[i] + slope * (elapsed + 1)),
  });
}
