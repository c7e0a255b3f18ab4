import { Random } from 'residua';

export const NAMES = ['Flow', 'Level', 'Pressure'];

/** A second apart: the time and three related readings. `Flow` reads 3 too high in the rows of `biased`, counted from 1. */
export function plantRows(count: number, seed: number, biased: readonly [number, number] = [0, 0]): string[][] {
  const random = new Random(seed);
  let state = 0;
  return Array.from({ length: count }, (_, k) => {
    state = 0.8 * state + random.gaussian();
    const bias = k + 1 >= biased[0] && k + 1 <= biased[1] ? 3 : 0;
    const readings = [30 + state + bias, 5 - 0.5 * state, 100 + 2 * state];
    const time = new Date(Date.UTC(2024, 0, 31, 10) + 1000 * k).toISOString().slice(0, 19);
    return [time, ...readings.map(reading => (reading + 0.1 * random.gaussian()).toFixed(4))];
  });
}

export function csv(rows: readonly (readonly unknown[])[], separator = ','): string {
  return rows.map(row => `${row.join(separator)}\n`).join('');
}
