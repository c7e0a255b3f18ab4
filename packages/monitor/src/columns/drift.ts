import type { ColumnSummary } from './summary.js';

const BLOCKS = 10;

/** A column drifts when more than this share of its variance lies between blocks of time. */
const WANDERING = 0.6;

/** A far smaller share will do where the blocks' means lie this nearly on a line, since a trend goes on. */
const TRENDING = { share: 0.15, straightness: 0.8 };

export interface Drift {
  /** The share of the column's variance that lies between the means of ten blocks of time. */
  readonly share: number;
  /** Whether it went one way all through the record. */
  readonly trending: boolean;
}

/** Null for a steady column. */
export function findDrift(column: Float64Array, { mean, spread, present }: ColumnSummary): Drift | null {
  let [between, slope, times, squares] = [0, 0, 0, 0];
  for (let block = 0; block < BLOCKS; block++) {
    let [sum, size] = [0, 0];
    const end = Math.floor(((block + 1) * column.length) / BLOCKS);
    for (let i = Math.floor((block * column.length) / BLOCKS); i < end; i++) {
      if (Number.isNaN(column[i])) continue;
      sum += (column[i] - mean) / spread;
      size++;
    }
    if (size > 0) between += (sum * sum) / size;
    slope += block * sum;
    times += block * size;
    squares += block * block * size;
  }
  const share = between / present;
  const straightness = (slope * slope) / (squares - (times * times) / present) / between;
  const trending = share > TRENDING.share && straightness > TRENDING.straightness;
  return share > WANDERING || trending ? { share, trending } : null;
}
