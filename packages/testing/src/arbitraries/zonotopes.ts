import { checkOptions } from '@residua/core';
import { type Random, Zonotope } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { drawTenths, listOf, pick, type Rows, rowsOf, tidy } from './draw.js';
import { fromRecipe } from './recipe.js';
import { simplerMatrices, simplerVectors, without } from './simpler.js';
import { drawSize, type Size, toRange } from './size.js';

/** The options of `zonotopes`. */
export interface ZonotopesOptions {
  /** Default 1 to 4. */
  readonly dimension?: Size;
  /** The number of generators. Default 0 to 8. */
  readonly generators?: Size;
}

interface PlainZonotope {
  readonly center: number[];
  readonly generators: Rows;
}

export function drawZonotope(dimension: number, count: number, random: Random): PlainZonotope {
  const vector = (): number[] => listOf(dimension, () => drawTenths(random, 2));
  const columns: Rows = [];
  while (columns.length < count) {
    // One in five is zero, or parallel to an earlier one.
    const factor = columns.length > 0 && random.integer(5) === 0 ? pick([0, 1, -1, 2], random) : undefined;
    columns.push(factor === undefined ? vector() : pick(columns, random).map(entry => tidy(entry * factor)));
  }
  const generators = rowsOf(dimension, count, (i, j) => columns[j][i]);
  if (dimension > 1 && random.integer(5) === 0) {
    // A row that is a multiple of another makes the set flat, and exactly so in binary.
    const factor = pick([0, 1, -1, 2], random);
    generators[dimension - 1] = generators[0].map(entry => tidy(entry * factor));
  }
  return { center: vector(), generators };
}

/** Zonotopes, among them flat ones, points, and ones with zero or parallel generators. */
export function zonotopes(options: ZonotopesOptions = {}): Arbitrary<Zonotope> {
  checkOptions('zonotopes', options, ['dimension', 'generators']);
  const dimension = toRange('dimension', options.dimension, { min: 1, max: 4 });
  const count = toRange('generators', options.generators, { min: 0, max: 8 }, { min: 0, max: 1000 });

  function* simpler({ center, generators }: PlainZonotope): Generator<PlainZonotope> {
    if (center.length > dimension.min) {
      yield* center.map((_, i) => ({ center: without(center, i), generators: without(generators, i) }));
    }
    if (generators[0].length > count.min) {
      yield* generators[0].map((_, j) => ({ center, generators: generators.map(row => without(row, j)) }));
    }
    for (const choice of simplerVectors(center)) yield { center: choice, generators };
    for (const choice of simplerMatrices(generators)) yield { center, generators: choice };
  }

  return fromRecipe({
    draw: random => drawZonotope(drawSize(dimension, random), drawSize(count, random), random),
    simpler,
  }).map(({ center, generators }) => new Zonotope(center, generators));
}
