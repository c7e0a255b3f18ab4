/** Some series over the same rows. With a `width` above 1, each has its lows and then its highs for that many rows. */
export interface Trace {
  readonly first: number;
  readonly rows: number;
  readonly width: number;
  /** The size of a value: 4 for single precision, 8 for double. */
  readonly bytes: 4 | 8;
  /** Subtracted from each series, so that a small change in a large reading survives single precision. */
  readonly offsets: readonly number[];
  /** Base64. */
  readonly values: string;
}

/** `NaN` where all of a bucket's rows are missing. */
export interface Extremes {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export function unpackTrace({ rows, width, bytes, offsets, values }: Trace): Extremes[] {
  const { buffer } = Uint8Array.from(atob(values), character => character.charCodeAt(0));
  const numbers = bytes === 4 ? new Float32Array(buffer) : new Float64Array(buffer);
  const buckets = Math.ceil(rows / width);
  return offsets.map((offset, series) => {
    const part = (at: number): Float64Array =>
      Float64Array.from(numbers.subarray(at * buckets, (at + 1) * buckets)).map(value => value + offset);
    const low = part(width === 1 ? series : 2 * series);
    return { low, high: width === 1 ? low : part(2 * series + 1) };
  });
}
