import { checkOptions, requireInteger, requirePositive } from '@residua/core';
import type { Random } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { drawExtreme, listOf, pick, type Rows } from './draw.js';
import { fromRecipe } from './recipe.js';
import { shorterLists, simplerItems, simplerVectors } from './simpler.js';
import { drawSize, LENGTHS, type Size, toRange } from './size.js';

/** The options of `noiseSequences`. */
export interface NoiseSequencesOptions {
  /** The number of entries at each step. */
  readonly width: number;
  /** Default 1 to 20. */
  readonly steps?: Size;
}

/** The options of `inputSequences`. */
export interface InputSequencesOptions extends NoiseSequencesOptions {
  /** No entry is further than this from 0. Default 1. */
  readonly bound?: number;
}

/** Noise that changes at every step mostly cancels; a held or alternating corner is what drives a state furthest. */
function drawSequence(length: number, width: number, random: Random): Rows {
  const change = pick([1, 1, 0.2, 0], random);
  const sign = pick([1, 1, -1], random);
  let last: number[] | undefined;
  return listOf(length, () => {
    const held = random.uniform() < change ? undefined : last;
    last = held?.map(entry => sign * entry + 0) ?? listOf(width, () => drawExtreme(random));
    return last;
  });
}

/** A vector for each step with every entry in [−1, 1], mostly at the corners: changing, held or alternating. */
export function noiseSequences(options: NoiseSequencesOptions): Arbitrary<number[][]> {
  checkOptions('noiseSequences', options, ['width', 'steps']);
  const width = requireInteger('width', options.width, 0, 1000);
  const length = toRange('steps', options.steps, { min: 1, max: 20 }, LENGTHS);
  return fromRecipe({
    draw: random => drawSequence(drawSize(length, random), width, random),
    *simpler(sequence) {
      yield* shorterLists(sequence, length.min);
      yield* simplerItems(sequence, simplerVectors);
    },
  });
}

/** Like `noiseSequences`, within `bound` of 0. */
export function inputSequences(options: InputSequencesOptions): Arbitrary<number[][]> {
  const { bound = 1, ...shape } = checkOptions('inputSequences', options, ['width', 'steps', 'bound']);
  requirePositive('bound', bound);
  return noiseSequences(shape).map(sequence => sequence.map(step => step.map(entry => entry * bound)));
}
