import { checkOptions, requireInteger } from '@residua/core';
import { type AttackedSignal, type Attacker, attacker, SIGNAL_KEYS, type SignalAttackOptions } from './attacker.js';

/** The options of `delayAttack`. */
export interface DelayAttackOptions<On extends AttackedSignal = AttackedSignal> extends SignalAttackOptions<On> {
  /** How many frames late the values are. */
  readonly steps: number;
}

/** An attacker holds at most this many frames. */
export const MOST_HELD = 1_000_000;

interface Line {
  readonly ring: number[][];
  oldest: number;
}

/** Sends the values of `steps` frames ago. Until the stream is that long, it sends the first ones. */
export function delayAttack<On extends AttackedSignal = 'readings'>(
  options: DelayAttackOptions<On>,
): Attacker<NoInfer<On>> {
  checkOptions('delayAttack', options, ['steps', ...SIGNAL_KEYS]);
  const steps = requireInteger('steps', options.steps, 1, MOST_HELD);

  function shift(line: Line, values: number[]): number[] {
    if (line.ring.length < steps) {
      line.ring.push(values);
      return line.ring[0];
    }
    const late = line.ring[line.oldest];
    line.ring[line.oldest] = values;
    line.oldest = (line.oldest + 1) % steps;
    return late;
  }

  return attacker(options, {
    name: 'delayAttack',
    config: steps,
    init: (): Line => ({ ring: [], oldest: 0 }),
    listen: shift,
    forge: shift,
  });
}
