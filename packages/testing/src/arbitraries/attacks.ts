import { checkOptions, requireInteger } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import { requireFastCheck } from '../fast-check.js';
import { listOf } from './draw.js';
import { LENGTHS } from './size.js';

/** The options of `attacks`. */
export interface AttacksOptions {
  /** The number of entries in `y`. */
  readonly outputs: number;
  /** The length of the run, at least 3. Each attack starts within it, after two healthy steps or more. */
  readonly steps: number;
}

interface Window {
  readonly from: number;
  readonly to: number;
  readonly channels: number[];
}

/** The name of one of residua's attackers, and options for it. */
export type Attack =
  | { readonly attacker: 'biasAttack'; readonly options: Window & { readonly bias: number } }
  | { readonly attacker: 'rampAttack'; readonly options: Window & { readonly slope: number } }
  | { readonly attacker: 'scaleAttack'; readonly options: Window & { readonly factor: number } }
  | { readonly attacker: 'noiseAttack'; readonly options: Window & { readonly deviation: number } }
  | { readonly attacker: 'delayAttack'; readonly options: Window & { readonly steps: number } }
  | { readonly attacker: 'freezeAttack' | 'dropAttack'; readonly options: Window }
  | { readonly attacker: 'replayAttack'; readonly options: Window & { readonly record: [number, number] } };

/** Attacks on the readings, as plain data. They shrink towards a bias of 1 on one channel for one step. */
export function attacks(options: AttacksOptions): Arbitrary<Attack> {
  checkOptions('attacks', options, ['outputs', 'steps']);
  const outputs = requireInteger('outputs', options.outputs, 1, 1000);
  const steps = requireInteger('steps', options.steps, 3, Number.MAX_SAFE_INTEGER);
  const fc = requireFastCheck();

  return fc
    .record({
      kind: fc.nat(7),
      from: fc.integer({ min: 2, max: steps - 1 }),
      length: fc.integer({ min: 1, max: steps - 2 }),
      channels: fc.subarray(
        listOf(outputs, i => i),
        { minLength: 1 },
      ),
      size: fc.constantFrom(1, -1, 10, -10, 0.1, -0.1, 100, 0.01),
      past: fc.nat(LENGTHS.max),
    })
    .map(({ kind, from, length, channels, size, past }) => {
      const window = { from, to: Math.min(steps, from + length), channels };
      const choices: Attack[] = [
        { attacker: 'biasAttack', options: { ...window, bias: size } },
        { attacker: 'rampAttack', options: { ...window, slope: size } },
        { attacker: 'scaleAttack', options: { ...window, factor: 1 + size } },
        { attacker: 'noiseAttack', options: { ...window, deviation: Math.abs(size) } },
        { attacker: 'delayAttack', options: { ...window, steps: 1 + (past % from) } },
        { attacker: 'freezeAttack', options: window },
        { attacker: 'dropAttack', options: window },
        { attacker: 'replayAttack', options: { ...window, record: [past % (from - 1), from] } },
      ];
      return choices[kind];
    });
}
