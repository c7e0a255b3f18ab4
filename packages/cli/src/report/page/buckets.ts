import { type Extremes, type Trace, unpackTrace } from '../trace.js';

/** A range of positions. Row `n` reaches from `n − ½` to `n + ½`. */
export type Span = readonly [from: number, to: number];

const opened = new WeakMap<Trace, Extremes[]>();

/** Unpacks a trace when it is first drawn, so that unseen channels cost nothing. */
export function seriesOf(trace: Trace): Extremes[] {
  const series = opened.get(trace) ?? unpackTrace(trace);
  opened.set(trace, series);
  return series;
}

export const spanOf = ({ first, rows }: Trace): Span => [first - 0.5, first + rows - 0.5];

export function bucketAt({ first, rows, width }: Trace, position: number): number {
  return Math.floor(Math.max(0, Math.min(Math.round(position) - first, rows - 1)) / width);
}

/** The buckets in which a series of 0 and 1 is ever 1, or with `low` always. */
export function spansOn(trace: Trace, series: number, [from, to]: Span, extreme: keyof Extremes = 'high'): Span[] {
  const values = seriesOf(trace)[series][extreme];
  const edge = (bucket: number): number => trace.first + Math.min(bucket * trace.width, trace.rows) - 0.5;
  const spans: [number, number][] = [];
  for (let bucket = bucketAt(trace, from); bucket <= bucketAt(trace, to); bucket++) {
    if (!(values[bucket] > 0.5)) continue;
    const last = spans.at(-1);
    if (last?.[1] === edge(bucket)) last[1] = edge(bucket + 1);
    else spans.push([edge(bucket), edge(bucket + 1)]);
  }
  return spans;
}

/** A row's time. Inside a bucket the rows are taken to be evenly spaced. */
export function timeAt(times: Trace, position: number): number {
  const [{ low, high }] = seriesOf(times);
  const bucket = bucketAt(times, position);
  const start = bucket * times.width;
  const steps = Math.min(times.width, times.rows - start) - 1;
  const along = Math.max(0, Math.min(Math.round(position) - times.first - start, steps));
  return low[bucket] + (steps > 0 ? ((high[bucket] - low[bucket]) * along) / steps : 0);
}

/** uPlot's columns: the positions, then each series; or with wide buckets each one's highs and lows, as steps. */
export function columnsOf(trace: Trace): (number | null)[][] {
  const { first, rows, width } = trace;
  const known = (value: number): number | null => (Number.isNaN(value) ? null : value);
  if (width === 1) {
    const positions = Array.from({ length: rows }, (_, row) => first + row);
    return [positions, ...seriesOf(trace).map(({ low }) => Array.from(low, known))];
  }
  const length = 2 * Math.ceil(rows / width);
  const edges = Array.from({ length }, (_, i) =>
    i % 2 === 0 ? first + (i / 2) * width - 0.49 : first + Math.min(((i + 1) / 2) * width, rows) - 0.51,
  );
  const steps = (values: Float64Array): (number | null)[] => Array.from({ length }, (_, i) => known(values[i >> 1]));
  return [edges, ...seriesOf(trace).flatMap(({ low, high }) => [steps(high), steps(low)])];
}
