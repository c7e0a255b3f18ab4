import type { Random } from '@residua/math';

export type Rows = number[][];

export function listOf<Item>(length: number, item: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => item(index));
}

export function rowsOf(rows: number, columns: number, entry: (i: number, j: number) => number): Rows {
  return listOf(rows, i => listOf(columns, j => entry(i, j)));
}

export function pick<Item>(choices: readonly Item[], random: Random): Item {
  return choices[random.integer(choices.length)];
}

/** Clears the dust that binary arithmetic leaves on short decimals, and the sign of zero. */
export function tidy(value: number): number {
  return Math.abs(value) < 1e-14 ? 0 : Number(value.toPrecision(12));
}

export function scaled(M: Rows, factor: number): Rows {
  return M.map(row => row.map(entry => tidy(entry * factor)));
}

/** A multiple of 0.1 from `−bound` to `bound`. */
export function drawTenths(random: Random, bound = 1): number {
  return (random.integer(20 * bound + 1) - 10 * bound) / 10;
}

/** A point of [−1, 1] that is at one of its ends three times in four. */
export function drawExtreme(random: Random): number {
  return random.integer(4) > 0 ? pick([-1, 1], random) : drawTenths(random);
}

/** Dense or sparse, with no row or column of zeros. */
export function drawMatrix(rows: number, columns: number, random: Random): Rows {
  const density = pick([0.3, 1, 1], random);
  const M = rowsOf(rows, columns, () => (random.uniform() < density ? drawTenths(random, 2) : 0));
  if (rows === 0 || columns === 0) return M;
  for (const row of M) if (!row.some(Boolean)) row[random.integer(columns)] = 1;
  for (let j = 0; j < columns; j++) if (M.every(row => row[j] === 0)) M[random.integer(rows)][j] = 1;
  return M;
}

/** `G Gᵀ`. */
export function gram(G: Rows): Rows {
  return G.map(a => G.map(b => tidy(a.reduce((sum, entry, j) => sum + entry * b[j], 0))));
}
