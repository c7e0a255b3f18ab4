import { checkOptions, requireInteger, requireNonNegative } from '@residua/core';
import { type PerChannel, perChannel } from './attack-window.js';
import { type AttackedSignal, type Attacker, attacker, SIGNAL_KEYS, type SignalAttackOptions } from './attacker.js';

/** The options of `noiseAttack`. */
export interface NoiseAttackOptions<On extends AttackedSignal = AttackedSignal> extends SignalAttackOptions<On> {
  /** The standard deviation of the added noise. */
  readonly deviation: PerChannel;
  /** By default the simulation's seed, or 0 on a log. */
  readonly seed?: number;
}

/** Adds white Gaussian noise. It has its own random stream, so the plant's noise stays as it was. */
export function noiseAttack<On extends AttackedSignal = 'readings'>(
  options: NoiseAttackOptions<On>,
): Attacker<NoInfer<On>> {
  const { seed } = checkOptions('noiseAttack', options, ['deviation', 'seed', ...SIGNAL_KEYS]);
  if (seed !== undefined) requireInteger('seed', seed, Number.MIN_SAFE_INTEGER);
  const deviationFor = perChannel('deviation', options.deviation, options, requireNonNegative);

  return attacker(options, {
    name: 'noiseAttack',
    init: context => context.random('noiseAttack', seed),
    forge: (random, values) => deviationFor(values.length).map((size, i) => values[i] + size * random.gaussian()),
  });
}
