import { describe } from '@residua/core';
import type { TableSource } from './bytes/open-bytes.js';
import { isValue } from './cells/cell-kind.js';
import { LIMITS } from './limits.js';
import { openSheet, type Sheet } from './open-sheet.js';
import type { TextRecord } from './records/text-record.js';
import { RecordFilter } from './rows/record-filter.js';
import { tableError } from './table-error.js';
import { DateOrderFinder } from './times/date-order.js';
import { DAY, type DateOrder, parseClock, parseStamp, stampTime } from './times/dates.js';
import { epochTime, isEpoch } from './times/numeric-times.js';
import type { Timeline } from './times/timeline.js';

/** Stretches of another table, ends included, in its milliseconds or its row numbers. */
export interface Intervals {
  readonly name: string;
  readonly by: 'time' | 'row';
  /** Sorted by their starts. */
  readonly spans: readonly { readonly start: number; readonly end: number; readonly line: number }[];
}

const START = /start|begin|^from|^first/i;
const END = /(^|[^a-z])end|end$|stop|finish|until|^to\b|^last/i;

function findEnds({ name, names, kinds }: Sheet): [start: number, end: number] {
  const valued = [...names.keys()].filter(place => isValue(kinds[place]));
  const start = valued.find(place => START.test(names[place]));
  const end = valued.find(place => place !== start && END.test(names[place]));
  if (start !== undefined && end !== undefined) return [start, end];
  const dates = valued.filter(place => kinds[place] === 'date');
  const pair = dates.length === 2 ? dates : valued;
  if (pair.length === 2) return [pair[0], pair[1]];
  throw tableError('MISSING_COLUMN', { name }, 'it needs the columns "start" and "end", of times or of row numbers.');
}

async function allRecords(sheet: Sheet, leading: number): Promise<TextRecord[]> {
  const filter = new RecordFilter(sheet, leading);
  const records: TextRecord[] = [];
  for await (const batch of sheet.records()) {
    for (const record of batch) if (filter.accepts(record)) records.push(record);
    if (records.length > LIMITS.intervals) {
      throw tableError(
        'LIMIT_EXCEEDED',
        { name: sheet.name },
        `there are more intervals than the limit of ${LIMITS.intervals}.`,
      );
    }
  }
  // A line that is left out here would change the truth.
  if (filter.footer) throw filter.footer.error;
  return records;
}

/** The list's own dates speak first. Where they are open to doubt, they are taken to be written as the data's are. */
function dateOrderOf(
  name: string,
  records: readonly TextRecord[],
  ends: readonly number[],
  usual?: DateOrder,
): DateOrder {
  const finder = new DateOrderFinder();
  for (const { cells, line } of records) for (const place of ends) finder.add(cells[place] ?? '', line);
  const order = finder.order() ?? usual ?? (finder.harmless(false) ? 'dmy' : undefined);
  if (order === undefined) throw finder.error({ name });
  return order;
}

export interface IntervalsOptions {
  /** How the table that the intervals speak of tells the time. */
  readonly timeline?: Timeline | undefined;
  readonly dateOrder?: DateOrder | undefined;
  readonly onWarning?: (message: string) => void;
}

async function intervalsOf(sheet: Sheet, { timeline, dateOrder }: IntervalsOptions): Promise<Intervals> {
  const { name, names, kinds, reader } = sheet;
  if (sheet.data.length === 0) {
    if (sheet.above.length === 1 && START.test(sheet.above[0].cells.join())) return { name, by: 'row', spans: [] };
    throw tableError('INVALID_TABLE', { name }, 'it needs the columns "start" and "end", of times or of row numbers.');
  }
  const ends = findEnds(sheet);
  const records = await allRecords(sheet, ends[0]);
  const usual = dateOrder ?? (timeline?.dateOrder === 'ymd' ? undefined : timeline?.dateOrder);
  const order = dateOrder === 'ymd' ? dateOrder : dateOrderOf(name, records, ends, usual);
  const first = reader.read(sheet.data[0].cells[ends[0]] ?? '') ?? 0;
  const onScale =
    timeline?.scale !== undefined &&
    (timeline.scale.elapsedUnit !== undefined || (first > 25_569 && !Number.isInteger(first)));
  const by =
    kinds[ends[0]] === 'number' && (/row/i.test(names[ends[0]]) || !(onScale || isEpoch(first))) ? 'row' : 'time';

  const moment = ({ cells, line }: TextRecord, place: number): number => {
    const text = cells[place]?.trim() ?? '';
    const stamp = by === 'time' ? parseStamp(text) : undefined;
    const value = reader.read(text) ?? Number.NaN;
    // An end that is a bare date includes that whole day.
    const rest = stamp && stamp.clock === undefined && place === ends[1] ? DAY - 1 : 0;
    const numeric = by === 'row' ? value : isEpoch(value) ? epochTime(value) : timeline?.scale?.toTime(value);
    const clock = timeline?.dateOrder || timeline?.scale ? undefined : parseClock(text);
    const time = (stamp ? stampTime(stamp, order) : (clock ?? numeric)) ?? Number.NaN;
    if (!Number.isNaN(time)) return time + rest;
    throw tableError(
      'INVALID_TABLE',
      { name, line, column: names[place] },
      `${describe(text)} is not a ${by === 'row' ? 'row number' : 'date and time'}.`,
    );
  };
  const spans = records.map(record => ({
    start: moment(record, ends[0]),
    end: moment(record, ends[1]),
    line: record.line,
  }));
  const reversed = spans.find(({ start, end }) => end < start);
  if (reversed) throw tableError('INVALID_TABLE', { name, line: reversed.line }, 'the interval ends before it starts.');
  return { name, by, spans: spans.sort((a, b) => a.start - b.start) };
}

/** Reads a list of stretches, such as attacks. One with a header and no rows lists none. */
export async function readIntervals(source: TableSource, options: IntervalsOptions = {}): Promise<Intervals> {
  const sheet = await openSheet(source, { columns: ['start', 'end'] });
  try {
    const intervals = await intervalsOf(sheet, options);
    for (const warning of sheet.warnings) options.onWarning?.(warning);
    return intervals;
  } finally {
    sheet.close();
  }
}
