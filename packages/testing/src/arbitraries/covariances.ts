import { checkOptions, requireBoolean } from '@residua/core';
import { fromRows, type Random, symmetricEigen } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { drawTenths, gram, pick, type Rows, rowsOf, scaled } from './draw.js';
import { drawUntil, fromRecipe, keep } from './recipe.js';
import { simplerMatrices, without } from './simpler.js';
import { drawSize, type Size, toRange } from './size.js';

/** The options of `covariances`. */
export interface CovariancesOptions {
  /** Default 1 to 4. */
  readonly size?: Size;
  /** Make singular ones too, down to all zeros. Default false. */
  readonly singular?: boolean;
}

const WORST_CONDITION = 1000;

/** Whether the eigenvalues, apart from zeros where those are allowed, are positive and of like size. */
export function isSoundCovariance(M: Rows, singular = false): boolean {
  const { values } = symmetricEigen(fromRows(M));
  const largest = values[values.length - 1];
  return values.every(value => value * WORST_CONDITION > largest || (singular && Math.abs(value) <= 1e-14 * largest));
}

/** A matrix `G` for which `G Gᵀ` is a sound covariance. */
export function drawRoot(size: number, random: Random, singular = false): Rows {
  const rank = singular && random.integer(2) === 0 ? random.integer(size + 1) : size;
  const coupling = pick([0, 1, 1], random) * Math.min(1, 4 / size);
  const entry = (i: number, j: number): number => {
    if (i === j) return (3 + random.integer(13)) / 10;
    return random.uniform() < coupling && (i > j || size <= 4) ? drawTenths(random) : 0;
  };
  return drawUntil(
    () => rowsOf(size, rank, entry),
    G => isSoundCovariance(gram(G), rank < size),
  );
}

export function drawCovariance(size: number, random: Random, singular = false): Rows {
  return scaled(gram(drawRoot(size, random, singular)), pick([0.1, 1], random));
}

/** Exactly symmetric covariances with a condition number under 1,000. They shrink towards `[[1]]`. */
export function covariances(options: CovariancesOptions = {}): Arbitrary<number[][]> {
  checkOptions('covariances', options, ['size', 'singular']);
  const size = toRange('size', options.size, { min: 1, max: 4 });
  const singular = requireBoolean('singular', options.singular ?? false);

  function* simpler(M: Rows): Generator<Rows> {
    if (M.length > size.min) yield* M.map((_, i) => without(M, i).map(row => without(row, i)));
    yield* simplerMatrices(M, true);
  }

  return fromRecipe({
    draw: random => drawCovariance(drawSize(size, random), random, singular),
    simpler: M => keep(simpler(M), choice => isSoundCovariance(choice, singular)),
  });
}
