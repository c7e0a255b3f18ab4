import { describe, ResiduaError } from '@residua/core';
import { Random } from '@residua/math';
import type { Arbitrary, Random as Source, Stream, Value } from 'fast-check';
import { requireFastCheck } from '../fast-check.js';

/**
 * How to make and shrink a kind of value. Shrinking works on the value itself, not on the draws behind it:
 * that is what lets a model lose one state and keep the rest, which `chain` cannot do.
 */
export interface Recipe<Made> {
  draw(random: Random): Made;
  /** Strictly simpler values, the boldest first. */
  simpler(value: Made): Iterable<Made>;
}

/** A recipe for values that are built round one from another arbitrary, such as a trial round a model. */
export interface Extension<Base, Made> {
  draw(base: Base, random: Random): Made;
  /** What to try before the base shrinks. */
  shorter(value: Made): Iterable<Made>;
  /** The same value round a simpler base. */
  refit(value: Made, base: Base): Iterable<Made>;
  simpler(value: Made): Iterable<Made>;
}

export function requireArbitrary<Made>(name: string, value: Arbitrary<Made>): Arbitrary<Made> {
  if (typeof value?.generate === 'function') return value;
  const message = `${name} is ${describe(value)}: give a fast-check arbitrary, such as fc.constant(value).`;
  throw new ResiduaError('INVALID_OPTION', message);
}

export function extend<Base, Made>(bases: Arbitrary<Base>, extension: Extension<Base, Made>): Arbitrary<Made> {
  const fc = requireFastCheck();

  function* shrinks(value: Made, base: Value<Base>): Generator<Value<Made>> {
    for (const made of extension.shorter(value)) yield new fc.Value(made, base);
    for (const smaller of bases.shrink(base.value, base.context)) {
      for (const made of extension.refit(value, smaller.value)) yield new fc.Value(made, smaller);
    }
    for (const made of extension.simpler(value)) yield new fc.Value(made, base);
  }

  return new (class extends fc.Arbitrary<Made> {
    generate(source: Source, bias: number | undefined): Value<Made> {
      const base = bases.generate(source, bias);
      return new fc.Value(extension.draw(base.value, new Random(source.nextInt(0, 2 ** 31 - 1))), base);
    }
    canShrinkWithoutContext(_value: unknown): _value is Made {
      return false;
    }
    shrink(value: Made, base: unknown): Stream<Value<Made>> {
      return base === undefined ? fc.Stream.nil() : fc.stream(shrinks(value, base as Value<Base>));
    }
  })();
}

export function fromRecipe<Made>({ draw, simpler }: Recipe<Made>): Arbitrary<Made> {
  return extend<null, Made>(requireFastCheck().constant(null), {
    draw: (_, random) => draw(random),
    shorter: () => [],
    refit: () => [],
    simpler,
  });
}

const MOST_DRAWS = 2000;

/** Draws until a value is sound, so that no property ever has to discard one. */
export function drawUntil<Made>(draw: () => Made, isSound: (value: Made) => boolean): Made {
  for (let attempt = 0; attempt < MOST_DRAWS; attempt++) {
    const value = draw();
    if (isSound(value)) return value;
  }
  throw new ResiduaError('NO_SOLUTION', 'No well-conditioned value has these sizes: ask for fewer states.');
}

export function* keep<Made>(values: Iterable<Made>, isSound: (value: Made) => boolean): Generator<Made> {
  for (const value of values) if (isSound(value)) yield value;
}
