import { checkOptions, requireInteger, requireProbability } from '@residua/core';
import { type AttackOptions, WINDOW_KEYS } from './attack-window.js';
import { type Attacker, attacker } from './attacker.js';

/** The options of `dropAttack`. */
export interface DropAttackOptions extends AttackOptions {
  /** The chance that a step loses its readings, all attacked channels together. Default 1. */
  readonly probability?: number;
  /** By default the simulation's seed, or 0 on a log. */
  readonly seed?: number;
}

/** Denial of service: readings go missing. The frame itself still arrives, with `NaN` in their place. */
export function dropAttack(options: DropAttackOptions = {}): Attacker {
  const { probability = 1, seed } = checkOptions('dropAttack', options, ['probability', 'seed', ...WINDOW_KEYS]);
  if (probability !== 1) requireProbability('probability', probability);
  if (seed !== undefined) requireInteger('seed', seed, Number.MIN_SAFE_INTEGER);

  return attacker(options, {
    name: 'dropAttack',
    init: context => context.random('dropAttack', seed),
    forge: (random, values) => (random.uniform() < probability ? values.fill(Number.NaN) : values),
  });
}
