import { count } from '@residua/core';
import type { Sheet } from '../open-sheet.js';
import { tableError } from '../table-error.js';
import { findColumns, isNameByPlace } from './column-names.js';

/** A column that is to be read. */
export interface Selected {
  readonly name: string;
  readonly place: number;
  readonly ignored: boolean;
}

/** The names of the columns at `places`, for a table that must be matched by position. */
function namesByPosition(
  { name, names, options }: Sheet,
  places: readonly number[],
  columns: readonly string[],
): string[] {
  const own = places.map(place => names[place]);
  const { layout = columns } = options;
  const expected = new Set(layout);
  // A column that the layout lacks, such as a label, may be asked for by its place.
  const extra = new Set(
    columns.filter(column => !expected.has(column)).flatMap(column => [column, `column ${column}`]),
  );
  const rest = own.filter(column => !extra.has(column));
  const given = [layout, columns.filter(column => expected.has(column))].find(list => list.length === rest.length);
  if (given) {
    const renamed = new Map(rest.map((column, i) => [column, given[i]]));
    return own.map(column => renamed.get(column) ?? column);
  }
  if (options.layout === undefined && columns.every(column => /^(column )?\d+$/.test(column))) return own;
  const message = `columns are matched by position where names are lacking, but there are ${count(rest.length, 'column')} of readings where ${layout.length} are expected.`;
  throw tableError('MISSING_COLUMN', { name }, message);
}

/** Finds the columns that the options ask for: by name, or by position where the table or the asker has no names. */
export function selectColumns(sheet: Sheet, timePlaces: readonly number[]): Selected[] {
  const { columns, ignore = [], layout } = sheet.options;
  const places = [...sheet.names.keys()].filter(place => !timePlaces.includes(place));
  const byPosition = columns && (!sheet.hasHeader || layout?.every(isNameByPlace));
  const names = byPosition ? namesByPosition(sheet, places, columns) : places.map(place => sheet.names[place]);

  // The time column is left out in any case, so that naming it is no mistake.
  const ignored = new Set(findColumns(ignore, [...names, ...timePlaces.map(place => sheet.names[place])], sheet.name));
  const found = columns ? findColumns(columns, names, sheet.name) : [...names.keys()];
  if (found.length === 0) throw tableError('INVALID_TABLE', { name: sheet.name }, 'there is no column of readings.');
  return found.map((i, entry) => ({ name: columns?.[entry] ?? names[i], place: places[i], ignored: ignored.has(i) }));
}
