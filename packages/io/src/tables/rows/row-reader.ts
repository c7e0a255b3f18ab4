import { count, describe } from '@residua/core';
import { kindOf } from '../cells/cell-kind.js';
import { unitAdvice } from '../cells/numbers.js';
import type { Selected } from '../layout/select-columns.js';
import type { Sheet } from '../open-sheet.js';
import type { TextRecord } from '../records/text-record.js';
import { someOf, tableError } from '../table-error.js';
import type { Timeline } from '../times/timeline.js';
import { ColumnReader } from './column-reader.js';
import { RecordFilter } from './record-filter.js';

/** A row of a table, which is also a frame. */
export interface TableRow {
  /** Its number among the data rows, from 1. */
  readonly row: number;
  /** The same, from 0. */
  readonly k: number;
  /** Its time in milliseconds; null where it has none. */
  readonly t: number | null;
  /** Its readings; `NaN` is a missing one. */
  readonly y: number[];
}

/** Turns records into rows, in turn, and keeps count of what is amiss. */
export class RowReader {
  readonly columns: readonly ColumnReader[];
  private readonly filter: RecordFilter;
  private readonly readTime: ((cells: readonly string[]) => number | undefined) | undefined;
  private readonly from: number;
  private readonly to: number;
  /** Copying it is the quickest way to an array of doubles. */
  private readonly blankRow: readonly number[];
  private rows = 0;
  private lastTime = Number.NEGATIVE_INFINITY;
  private readonly times = { missing: 0, repeated: 0, backwards: 0 };

  constructor(
    private readonly sheet: Sheet,
    selected: readonly Selected[],
    private readonly timeline: Timeline | undefined,
  ) {
    this.columns = selected.map(column => new ColumnReader(sheet, column));
    this.blankRow = Array.from(selected, () => Number.NaN);
    this.filter = new RecordFilter(sheet, timeline?.places[0] ?? 0);
    this.readTime = timeline?.reader();
    this.from = sheet.options.rows?.from ?? 1;
    this.to = sheet.options.rows?.to ?? Number.POSITIVE_INFINITY;
  }

  /** Whether the last row that was asked for has been read. */
  get done(): boolean {
    return this.rows >= this.to;
  }

  read(record: TextRecord): TableRow | undefined {
    if (!this.filter.accepts(record) || ++this.rows < this.from) return undefined;
    const { cells, line } = record;
    const t = this.readTime ? this.timeOf(record, this.readTime(cells)) : null;
    const { columns } = this;
    const y = this.blankRow.slice();
    for (let i = 0; i < y.length; i++) y[i] = columns[i].read(cells[columns[i].place] ?? '', line);
    return { row: this.rows, k: this.rows - 1, t, y };
  }

  finish(): void {
    const { name, warn } = this.sheet;
    const { rows, from, to, times } = this;
    if (rows < from) {
      const message =
        rows === 0 ? 'there are no rows of data.' : `row ${from} was asked for, but the last is row ${rows}.`;
      throw tableError('TOO_FEW_ROWS', { name }, message);
    }
    if (rows < to && Number.isFinite(to)) warn(`rows up to ${to} were asked for, but the last is row ${rows}.`);
    this.filter.finish();

    const gappy = this.columns.filter(column => column.missing > 0 && column.holds !== 'text');
    const missing = gappy.reduce((sum, column) => sum + column.missing, 0);
    const places = gappy
      .sort((a, b) => b.missing - a.missing)
      .map(column => `${column.missing} in ${describe(column.name)}`);
    if (missing > 0) warn(`${count(missing, 'missing value')}: ${someOf(places)}.`);
    const text = this.columns.filter(column => column.holds === 'text');
    if (text.length > 0) {
      const advice = text.map(({ place }) => unitAdvice(this.sheet.data[0].cells[place] ?? '')).find(Boolean) ?? '';
      warn(
        `not read, for holding text rather than numbers: ${someOf(text.map(column => describe(column.name)))}.${advice}`,
      );
    }
    if (times.missing > 0) warn(`the time is missing in ${count(times.missing, 'row')}.`);
    if (times.backwards > 0) warn(`time steps back in ${count(times.backwards, 'row')}.`);
    if (times.repeated > 0) {
      const advice =
        2 * times.repeated >= rows - from && text.length > 0
          ? ' If each row is one tag, pivot the table to a column a tag.'
          : '';
      warn(`the time of the row before is repeated in ${count(times.repeated, 'row')}.${advice}`);
    }
  }

  private timeOf({ cells, line }: TextRecord, time: number | undefined): number | null {
    if (time !== undefined) {
      if (time <= this.lastTime) this.times[time === this.lastTime ? 'repeated' : 'backwards']++;
      this.lastTime = time;
      return time;
    }
    const { name, names, reader } = this.sheet;
    const { places, dateOrder } = this.timeline as Timeline;
    const texts = places.map(place => cells[place]?.trim() ?? '');
    const kinds = texts.map(text => kindOf(text, reader));
    if (kinds.includes('blank') || kinds.includes('marker')) {
      this.times.missing++;
      return null;
    }
    const fault =
      kinds[0] === 'date' && dateOrder
        ? `is not a date in the order ${dateOrder} (see --date-order)`
        : 'is not a time like those above it';
    throw tableError(
      'INVALID_TABLE',
      { name, line, column: names[places[0]] },
      `${describe(texts.join(' '))} ${fault}.`,
    );
  }
}
