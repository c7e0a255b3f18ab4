import { type Rows, rowsOf } from './draw.js';

const PLAINEST = [0, 1, 0.5, -1];

/** Every shrink lowers this, so shrinking ends. */
function clutter(value: number): number {
  const rank = PLAINEST.indexOf(value);
  return rank >= 0 ? rank : PLAINEST.length + String(value).length;
}

function totalClutter(M: Rows): number {
  return M.flat().reduce((sum, entry) => sum + clutter(entry), 0);
}

const oneDigit = (value: number): number => Number(value.toPrecision(1));

function simplerNumbers(value: number): number[] {
  const choices = new Set([...PLAINEST, Math.round(value) + 0, oneDigit(value), Math.abs(value)]);
  return [...choices].filter(choice => clutter(choice) < clutter(value));
}

export function replaced<Item>(items: readonly Item[], index: number, item: Item): Item[] {
  return items.map((old, i) => (i === index ? item : old));
}

export function without<Item>(items: readonly Item[], index: number): Item[] {
  return items.filter((_, i) => i !== index);
}

/** The list with one item made simpler, in every way. */
export function* simplerItems<Item>(
  items: readonly Item[],
  simpler: (item: Item) => Iterable<Item>,
): Generator<Item[]> {
  for (const [index, item] of items.entries()) for (const choice of simpler(item)) yield replaced(items, index, choice);
}

export function* simplerVectors(vector: readonly number[]): Generator<number[]> {
  if (vector.filter(entry => entry !== 0).length > 1) yield vector.map(() => 0);
  yield* simplerItems(vector, simplerNumbers);
}

/** Whole plain matrices first, and then one entry at a time. */
export function* simplerMatrices(M: Rows, symmetric = false): Generator<Rows> {
  const like = (entry: (i: number, j: number) => number): Rows => rowsOf(M.length, M[0]?.length ?? 0, entry);
  if (M.flat().length > 1) {
    yield* [
      like(() => 0),
      like((i, j) => Number(i === j)),
      like((i, j) => Number(i === j) / 2),
      like((i, j) => (i === j ? M[i][j] : 0)),
      like((i, j) => oneDigit(M[i][j])),
    ].filter(choice => totalClutter(choice) < totalClutter(M));
  }
  for (const [row, entries] of M.entries()) {
    for (const [column, entry] of entries.slice(0, symmetric ? row + 1 : undefined).entries()) {
      const hit = (i: number, j: number): boolean => i === row && j === column;
      for (const choice of simplerNumbers(entry)) {
        yield like((i, j) => (hit(i, j) || (symmetric && hit(j, i)) ? choice : M[i][j]));
      }
    }
  }
}

/** Short beginnings first, and then the list less one item. */
export function* shorterLists<Item>(items: readonly Item[], least: number): Generator<Item[]> {
  for (let length = least; length < items.length - 1; length += Math.max(1, length >> 1)) yield items.slice(0, length);
  if (items.length > least) for (let index = items.length - 1; index >= 0; index--) yield without(items, index);
}
