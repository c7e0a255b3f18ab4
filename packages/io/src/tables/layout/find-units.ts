import { kindOf } from '../cells/cell-kind.js';
import type { CellReader } from '../cells/cell-reader.js';
import { splitUnit } from '../cells/numbers.js';
import type { Splitter, TextRecord } from '../records/text-record.js';

/** The unit that stands after the numbers of some columns, by their places. */
export type Units = ReadonlyMap<number, string>;

/** A column has a unit only if every entry has that one: a meter may go from kW to MW as its reading grows. */
export function findUnits(data: readonly TextRecord[], width: number, reader: CellReader): Units {
  const units = new Map<number, string>();
  for (let place = 0; place < width; place++) {
    let unit: string | undefined;
    const agree = data.every(({ cells }) => {
      const cell = cells[place] ?? '';
      const own = splitUnit(cell)?.unit;
      unit ??= own;
      return own === undefined ? ['blank', 'marker'].includes(kindOf(cell, reader)) : own === unit;
    });
    if (agree && unit !== undefined) units.set(place, unit);
  }
  return units;
}

export function withoutUnits(records: readonly TextRecord[], units: Units): TextRecord[] {
  const bare = (cell: string, place: number): string => {
    const halves = units.has(place) ? splitUnit(cell) : undefined;
    return halves && halves.unit === units.get(place) ? halves.number : cell;
  };
  return records.map(record => ({ ...record, cells: record.cells.map(bare) }));
}

export function splitWithoutUnits(splitter: Splitter, units: Units): Splitter {
  return { split: lines => withoutUnits(splitter.split(lines), units), end: () => splitter.end() };
}
