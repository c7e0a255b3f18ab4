import type { ColumnSummary } from './summary.js';

const BLOCKS = 10;

/** A column drifts when more than this share of its variance lies between blocks of time. */
const WANDERING = 0.6;

/** A far smaller share will do where the blocks' means lie this nearly on a line, since a trend goes on. */
const TRENDING = { share: 0.15, straightness: 0.8 };

/** The share of a column's variance that lies between the means of ten blocks of time, if it drifts; otherwise null. */
export function driftShare(column: Float64Array, { mean, spread, present }: ColumnSummary): number | null {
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
  return share > WANDERING || (share > TRENDING.share && straightness > TRENDING.straightness) ? share : null;
}
