import type { ColumnSummary } from './summary.js';

const BLOCKS = 10;

/** The share of a column's variance that lies between the means of ten blocks of time. */
export function driftShare(column: Float64Array, { mean, spread, present }: ColumnSummary): number {
  let between = 0;
  for (let block = 0; block < BLOCKS; block++) {
    let [sum, size] = [0, 0];
    const end = Math.floor(((block + 1) * column.length) / BLOCKS);
    for (let i = Math.floor((block * column.length) / BLOCKS); i < end; i++) {
      if (Number.isNaN(column[i])) continue;
      sum += column[i] - mean;
      size++;
    }
    if (size > 0) between += (sum * sum) / size;
  }
  return between / (present * spread * spread);
}
