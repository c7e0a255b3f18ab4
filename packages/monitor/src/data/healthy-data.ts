import { count, describe, nearestName, ResiduaError } from '@residua/core';
import { isGap, usualInterval } from './timing.js';

/** One export of a plant in good health. */
export interface HealthyData {
  /** The name of each entry of a row. Leave the time out. */
  readonly columns: readonly string[];
  /** Oldest first. `NaN` or `null` is a missing reading. */
  readonly rows: readonly ArrayLike<number | null>[];
  /** The time of each row in milliseconds. With it, gaps and restarts are not learnt as jumps. */
  readonly times?: ArrayLike<number | null>;
}

/** Several exports end to end, column by column. */
export interface Table {
  readonly names: readonly string[];
  readonly columns: readonly Float64Array[];
  /** 1 for a row that does not follow on from the one before. */
  readonly starts: Uint8Array;
  readonly interval: number | null;
}

/** Beyond this a square overflows. Historians write such values for a failed sensor. */
const LARGEST_READING = 1e150;

function refuse(problem: string): never {
  throw new ResiduaError('INVALID_TABLE', problem);
}

function checkShape(part: HealthyData, place: string): void {
  if (!Array.isArray(part?.columns) || !Array.isArray(part.rows)) {
    refuse(`${place} is ${describe(part)}: it must be { columns, rows }, or a list of them.`);
  }
  const seen = new Set<string>();
  for (const name of part.columns) {
    if (typeof name !== 'string') refuse(`${place}.columns holds ${describe(name)}: a column's name is text.`);
    if (seen.has(name)) refuse(`${place} has two columns named ${describe(name)}.`);
    seen.add(name);
  }
  if (part.times !== undefined && part.times?.length !== part.rows.length) {
    refuse(`${place}.times is ${describe(part.times)}: it needs one entry for each of ${part.rows.length} rows.`);
  }
}

/** The place of a column among `names`, or an error that suggests the nearest name. */
export function findColumn(name: string, names: readonly string[], place: string): number {
  const found = names.indexOf(name);
  if (found >= 0) return found;
  const advice = names.length > 0 ? ` The nearest is ${describe(nearestName(String(name), names))}.` : '';
  throw new ResiduaError('MISSING_COLUMN', `${place} has no column ${describe(name)}.${advice}`);
}

function copyRows(part: HealthyData, place: string, table: Table, first: number): void {
  const sources = table.names.map(name => findColumn(name, part.columns, place));
  for (let i = 0; i < part.rows.length; i++) {
    const row = part.rows[i];
    if (typeof row !== 'object' || row?.length !== part.columns.length) {
      refuse(`${place}.rows[${i}] is ${describe(row)}: it needs ${count(part.columns.length, 'entry', 'entries')}.`);
    }
    for (let j = 0; j < sources.length; j++) {
      const reading = row[sources[j]] ?? Number.NaN;
      if (typeof reading !== 'number' || Math.abs(reading) > LARGEST_READING) {
        const cell = `${place}.rows[${i}], column ${describe(table.names[j])}, is ${describe(reading)}`;
        refuse(`${cell}: a reading is a number within ±${LARGEST_READING}, or null or NaN where missing.`);
      }
      table.columns[j][first + i] = reading;
    }
  }
}

function markStarts({ times, rows }: HealthyData, { starts, interval }: Table, first: number): void {
  if (rows.length > 0) starts[first] = 1;
  if (times === undefined || interval === null) return;
  for (let i = 1; i < rows.length; i++) {
    if (isGap((times[i] ?? Number.NaN) - (times[i - 1] ?? Number.NaN), interval)) starts[first + i] = 1;
  }
}

/** Checks the exports and joins them, matching columns by name to those of the first. */
export function joinExports(healthy: HealthyData | readonly HealthyData[]): Table {
  const several = Array.isArray(healthy);
  const parts: readonly HealthyData[] = several ? healthy : [healthy as HealthyData];
  const placeOf = (i: number): string => (several ? `healthy[${i}]` : 'healthy');
  for (const [i, part] of parts.entries()) checkShape(part, placeOf(i));

  const length = parts.reduce((sum, part) => sum + part.rows.length, 0);
  const names = parts[0]?.columns ?? [];
  const table: Table = {
    names,
    columns: names.map(() => new Float64Array(length)),
    starts: new Uint8Array(length),
    interval: usualInterval(parts.map(part => part.times ?? [])),
  };
  let first = 0;
  for (const [i, part] of parts.entries()) {
    copyRows(part, placeOf(i), table, first);
    markStarts(part, table, first);
    first += part.rows.length;
  }
  return table;
}
