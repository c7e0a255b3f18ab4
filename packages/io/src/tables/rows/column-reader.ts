import { kindOf } from '../cells/cell-kind.js';
import type { Selected } from '../layout/select-columns.js';
import type { Sheet } from '../open-sheet.js';
import { tableError } from '../table-error.js';

/** Reads one column's cells as numbers, and counts those that are missing. */
export class ColumnReader {
  readonly name: string;
  readonly place: number;
  /** Text is not read. A column that is empty at the top is `unknown` until its first entry. */
  holds: 'numbers' | 'text' | 'unknown' | 'ignored';
  missing = 0;

  constructor(
    private readonly sheet: Sheet,
    { name, place, ignored }: Selected,
  ) {
    this.name = name;
    this.place = place;
    const kind = sheet.kinds[place];
    // A column that was asked for by name must hold numbers.
    const needed = sheet.options.columns !== undefined;
    this.holds = ignored ? 'ignored' : needed || kind === 'number' ? 'numbers' : kind === 'blank' ? 'unknown' : 'text';
  }

  read(cell: string, line: number): number {
    const { reader, name } = this.sheet;
    if (this.holds === 'unknown') {
      const kind = kindOf(cell, reader);
      if (kind === 'number' || kind === 'word') this.holds = 'numbers';
      else if (kind !== 'blank' && kind !== 'marker') this.holds = 'text';
    }
    if (this.holds === 'text' || this.holds === 'ignored') return Number.NaN;

    const value = reader.read(cell);
    if (value === undefined) {
      const { ambiguous, message } = reader.complaint(cell);
      const column = this.sheet.names[this.place];
      throw tableError(ambiguous ? 'AMBIGUOUS_TABLE' : 'INVALID_TABLE', { name, line, column }, message);
    }
    if (Number.isNaN(value)) this.missing++;
    return value;
  }
}
