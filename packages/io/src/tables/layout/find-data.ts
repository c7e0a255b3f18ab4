import { type CellKind, commonKind, isTime, isValue, kindOf } from '../cells/cell-kind.js';
import type { CellReader } from '../cells/cell-reader.js';
import { splitUnit } from '../cells/numbers.js';
import { COMMENT, type TextRecord } from '../records/text-record.js';

export interface DataBlock {
  /** The place of the first data record among the records; their number if there is none. */
  readonly start: number;
  /** The usual number of cells in a data record. */
  readonly width: number;
}

/** The width of the records that hold most of the values. */
function usualWidth(rows: readonly CellKind[][]): number {
  const weights = new Map<number, number>();
  for (const row of rows) weights.set(row.length, (weights.get(row.length) ?? 0) + row.filter(isValue).length + 1e-3);
  return [...weights].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
}

/** `0,1,2` above rows that are not whole numbers: the names that pandas gives to columns that have none. */
function isNumbering([first, second]: readonly TextRecord[]): boolean {
  const cells = first.cells.map(cell => cell.trim()).filter((cell, place) => place > 0 || cell !== '');
  const counts = cells.length > 1 && cells.every((cell, place) => cell === String(place));
  return counts && (second?.cells.slice(-cells.length).every(cell => /[.,]/.test(cell)) ?? false);
}

/** `10 m` may be a column's name, so that it counts as a number only where nothing else does. */
function kindsOf(records: readonly TextRecord[], reader: CellReader): CellKind[][] {
  const read = (bare: (cell: string) => string): CellKind[][] =>
    records.map(({ cells }) => (COMMENT.test(cells[0] ?? '') ? [] : cells.map(cell => kindOf(bare(cell), reader))));
  const rows = read(cell => cell);
  return rows.some(row => row.some(isValue)) ? rows : read(cell => splitUnit(cell)?.number ?? cell);
}

/** Finds where titles, names and units end and the data begin. */
export function findData(records: readonly TextRecord[], reader: CellReader): DataBlock {
  const rows = kindsOf(records, reader);
  const width = usualWidth(rows);
  const body = rows.filter(row => row.length === width && row.some(isValue));
  const columns = Array.from({ length: width }, (_, place) => commonKind(body.map(row => row[place])));
  const valued = columns.flatMap((kind, place) => (isValue(kind) ? [place] : []));
  const timed = columns.findIndex(isTime);

  const count = (row: readonly CellKind[], test: (kind: CellKind) => boolean): number =>
    valued.filter(place => place < row.length && test(row[place])).length;
  const isText = (kind: CellKind): boolean => kind === 'text';
  const couldBeData = (row: readonly CellKind[]): boolean => {
    if (timed >= 0 && row[timed] === columns[timed]) return true;
    if (row.length === 0 || (timed >= 0 && isText(row[timed]))) return false;
    // A name such as "Running" reads as a value, so that only numbers outweigh text.
    if (count(row, isText) > 0) return count(row, kind => kind === 'number') > count(row, isText);
    return row.some(isValue) || (row.includes('marker') && !row.includes('text'));
  };

  // A date or a number alone on a title line could be data too, so the search is for a well-filled row.
  const usual = body.map(row => count(row, isValue)).sort((a, b) => a - b)[body.length >> 1];
  const wellFilled = (row: readonly CellKind[]): boolean =>
    count(row, isValue) > valued.length / 2 || count(row, isValue) >= usual;
  let start = rows.findIndex(row => row.some(isValue) && couldBeData(row) && wellFilled(row));
  if (start < 0) return { start: records.length, width };
  if (isNumbering(records.slice(start, start + 2))) return { start: start + 1, width };

  // Dashes or "n/a" under the names are units rather than a row of missing values, unless they come with a time.
  const isUnits = (place: number): boolean =>
    !rows[place].some(isValue) && records[place].cells.every(cell => /^[-\s]*$/.test(cell));
  const names = rows.findIndex(row => row.length >= width && row.includes('text') && !row.includes('number'));
  // Below the names, a row with a number in it is data, however bad its other cells: it must be refused, not skipped.
  const isBadData = (place: number): boolean =>
    names >= 0 && place > names && timed < 0 && rows[place].includes('number');
  const hasText = rows.slice(0, start).some(row => row.includes('text'));
  while (start > 0 && (couldBeData(rows[start - 1]) || isBadData(start - 1)) && !isUnits(start - 1)) {
    if (!hasText && rows[start - 1].length < width) break;
    start--;
  }
  return { start, width };
}
