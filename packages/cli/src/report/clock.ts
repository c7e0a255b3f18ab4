/** A file, or a simulation, among the rows of a report. */
export interface Source {
  readonly name: string;
  readonly position: number;
  /** The number by which its first row goes. */
  readonly first: number;
}

/** How a report tells where a row is. Both the command and the page word it with the functions here. */
export interface Clock {
  readonly kind: 'date' | 'clock' | 'elapsed' | 'none';
  /** The title of the time axis. */
  readonly label: string;
  /** For elapsed time: the ms in a unit, and the words before and after a number of them. */
  readonly unit?: { readonly ms: number; readonly before: string; readonly after: string };
  readonly counter: 'row' | 'step' | 'part';
  readonly sources: readonly Source[];
}

function timeText({ kind, unit }: Clock, time: number): string {
  if (unit) return `${unit.before}${Number((time / unit.ms).toPrecision(12))}${unit.after}`;
  const [date, clock] = new Date(Math.round(time)).toISOString().split('T');
  const short = clock.replace(/(:00)?\.000Z$|Z$/, '');
  return kind === 'date' ? `${date} ${short}` : short;
}

export function sourceAt({ sources }: Clock, position: number): Source {
  return sources.findLast(source => source.position <= position) ?? sources[0];
}

export function rowNumber(clock: Clock, position: number): number {
  const source = sourceAt(clock, position);
  return source.first + position - source.position;
}

/** `row 7`, or `rows 7 to 9 of a.csv` where there are several files. */
export function rowsText(clock: Clock, start: number, end = start): string {
  const [from, to] = [start, end].map(position => rowNumber(clock, position).toLocaleString('en'));
  const rows = start === end ? `${clock.counter} ${from}` : `${clock.counter}s ${from} to ${to}`;
  return clock.sources.length > 1 ? `${rows} of ${sourceAt(clock, start).name}` : rows;
}

/** A row's time, or else its number. */
export function momentText(clock: Clock, position: number, time: number | null): string {
  return clock.kind === 'none' || time === null || Number.isNaN(time)
    ? rowsText(clock, position)
    : timeText(clock, time);
}
