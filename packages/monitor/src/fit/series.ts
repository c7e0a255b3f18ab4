import type { Channel } from '../columns/survey.js';
import type { ColumnRole } from '../model/monitor-model.js';
import type { ChannelProfile } from '../model/parameters.js';

/** The watched channels, standardised and laid out row after row. */
export interface Series {
  readonly profiles: readonly ChannelProfile[];
  /** The places of the two-valued channels, and of those that vary about a steady level. */
  readonly switches: readonly number[];
  readonly sensors: readonly number[];
  readonly size: number;
  readonly length: number;
  readonly values: Float64Array;
  /** 1 for a row that does not follow on from the one before. */
  readonly starts: Uint8Array;
}

export function standardise(channels: readonly Channel[], starts: Uint8Array): Series {
  const [size, length] = [channels.length, starts.length];
  const values = new Float64Array(size * length);
  for (const [j, { readings, profile }] of channels.entries()) {
    for (let i = 0; i < length; i++) values[i * size + j] = (readings[i] - profile.centre) / profile.scale;
  }
  const withRole = (role: ColumnRole): number[] => channels.flatMap((channel, i) => (channel.role === role ? [i] : []));
  const profiles = channels.map(({ profile }) => profile);
  return { profiles, switches: withRole('switch'), sensors: withRole('sensor'), size, length, values, starts };
}

/** Copies a row to `x`, and returns how many of its readings are missing. */
export function readRow({ values, size }: Series, row: number, x: Float64Array): number {
  let missing = 0;
  for (let j = 0; j < size; j++) {
    x[j] = values[row * size + j];
    if (Number.isNaN(x[j])) missing++;
  }
  return missing;
}

/** The rows that have no missing reading, and follow on from `depth` such rows. */
export function rowsWithPast(series: Series, depth: number): number[] {
  const x = new Float64Array(series.size);
  const rows: number[] = [];
  for (let row = 0, run = 0; row < series.length; row++) {
    run = readRow(series, row, x) > 0 ? 0 : series.starts[row] ? 1 : run + 1;
    if (run > depth) rows.push(row);
  }
  return rows;
}

/** A copy in which each missing reading repeats the last, as a historian would have it. Empty rows stay empty. */
export function withHeldReadings(series: Series): Series {
  const { size, length } = series;
  const values = series.values.slice();
  const [x, last] = [new Float64Array(size), new Float64Array(size)];
  for (let row = 0; row < length; row++) {
    if (readRow(series, row, x) === size) continue;
    for (let j = 0; j < size; j++) if (!Number.isNaN(x[j])) last[j] = x[j];
    values.set(last, row * size);
  }
  return { ...series, values };
}
