import type { Trace } from '../trace.js';

const LARGEST_SINGLE = 3e38;

/** The least of a series whose range is narrow beside its size, and otherwise 0. */
function offsetOf(values: Float64Array): number {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return most >= least && most - least < Math.abs(least) / 10 ? least : 0;
}

/**
 * The lowest and highest value of many series in each bucket of rows. When the buckets run out, neighbours merge, so
 * memory is fixed and no spike is ever lost.
 */
export class Envelope {
  first = 0;
  rows = 0;
  private width = 1;
  /** A bucket after a bucket. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  /** `capacity` is an even number of buckets. */
  constructor(
    private readonly series: number,
    private readonly capacity: number,
  ) {
    this.low = new Float64Array(series * capacity);
    this.high = new Float64Array(series * capacity);
  }

  restart(first: number): void {
    this.first = first;
    this.rows = 0;
    this.width = 1;
  }

  add(values: Float64Array): void {
    const { low, high, series } = this;
    if (this.rows === this.capacity * this.width) this.merge();
    const start = Math.floor(this.rows / this.width) * series;
    if (this.rows++ % this.width === 0) {
      low.fill(Number.POSITIVE_INFINITY, start, start + series);
      high.fill(Number.NEGATIVE_INFINITY, start, start + series);
    }
    for (let i = 0; i < series; i++) {
      if (values[i] < low[start + i]) low[start + i] = values[i];
      if (values[i] > high[start + i]) high[start + i] = values[i];
    }
  }

  /** `count` series from `from` on, as finely as `room` values allow. */
  trace(from: number, count: number, room = Number.POSITIVE_INFINITY, bytes: 4 | 8 = 4): Trace {
    const { first, rows } = this;
    const size = (width: number): number => Math.ceil(rows / width) * (width === 1 ? 1 : 2);
    const widest = Math.ceil(rows / Math.max(1, Math.floor(room / count / 2)));
    const width = size(this.width) * count <= room ? this.width : Math.ceil(widest / this.width) * this.width;

    const numbers = new (bytes === 4 ? Float32Array : Float64Array)(size(width) * count);
    const offsets = Array.from({ length: count }, (_, i) => {
      const values = this.extremes(from + i, width).subarray(0, size(width));
      const offset = offsetOf(values);
      numbers.set(
        values.map(value => Math.max(-LARGEST_SINGLE, Math.min(value - offset, LARGEST_SINGLE))),
        i * size(width),
      );
      return offset;
    });
    return { first, rows, width, bytes, offsets, values: Buffer.from(numbers.buffer).toString('base64') };
  }

  /** One series' lows and then its highs, in buckets whose width is a multiple of the present one. */
  private extremes(series: number, width: number): Float64Array {
    const [held, buckets, each] = [Math.ceil(this.rows / this.width), Math.ceil(this.rows / width), width / this.width];
    const values = new Float64Array(2 * buckets).fill(Number.NaN);
    for (let bucket = 0; bucket < held; bucket++) {
      const [at, to] = [bucket * this.series + series, Math.floor(bucket / each)];
      if (this.low[at] > this.high[at]) continue;
      if (!(values[to] <= this.low[at])) values[to] = this.low[at];
      if (!(values[buckets + to] >= this.high[at])) values[buckets + to] = this.high[at];
    }
    return values;
  }

  private merge(): void {
    const { low, high, series } = this;
    for (let bucket = 0; bucket < this.capacity / 2; bucket++) {
      for (let to = bucket * series, at = 2 * to, end = to + series; to < end; to++, at++) {
        low[to] = Math.min(low[at], low[at + series]);
        high[to] = Math.max(high[at], high[at + series]);
      }
    }
    this.width *= 2;
  }
}
