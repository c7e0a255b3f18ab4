import { describe } from '@residua/core';
import type { TableSource } from '../bytes/open-bytes.js';
import { isValue } from '../cells/cell-kind.js';
import { LIMITS } from '../limits.js';
import { openSheet, type Sheet } from '../open-sheet.js';
import type { TextRecord } from '../records/text-record.js';
import { RecordFilter } from '../rows/record-filter.js';
import { tableError } from '../table-error.js';
import type { DateOrder } from '../times/dates.js';
import type { Timeline } from '../times/timeline.js';
import { endReader } from './end-reader.js';

/** Stretches of another table, ends included, in its milliseconds or its row numbers. */
export interface Intervals {
  readonly name: string;
  readonly by: 'time' | 'row';
  /** Sorted by their starts. */
  readonly spans: readonly { readonly start: number; readonly end: number; readonly line: number }[];
}

const NEEDS = 'it needs the columns "start" and "end", of times or of row numbers.';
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
  throw tableError('MISSING_COLUMN', { name }, NEEDS);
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

export interface IntervalsOptions {
  /** How the table that the intervals speak of tells the time. */
  readonly timeline?: Timeline | undefined;
  readonly dateOrder?: DateOrder | undefined;
  readonly onWarning?: (message: string) => void;
}

async function intervalsOf(sheet: Sheet, { timeline, dateOrder }: IntervalsOptions): Promise<Intervals> {
  const { name } = sheet;
  if (sheet.data.length === 0) {
    if (sheet.above.length === 1 && START.test(sheet.above[0].cells.join())) return { name, by: 'row', spans: [] };
    throw tableError('INVALID_TABLE', { name }, NEEDS);
  }
  const ends = findEnds(sheet);
  const records = await allRecords(sheet, ends[0]);
  const { by, read } = endReader({ sheet, records, ends, timeline, dateOrder });

  const moment = ({ cells, line }: TextRecord, place: number): number => {
    const text = cells[place]?.trim() ?? '';
    const value = read(text, place === ends[1]) ?? Number.NaN;
    if (!Number.isNaN(value)) return value;
    const message = `${describe(text)} is not a ${by === 'row' ? 'row number' : 'time'}.`;
    throw tableError('INVALID_TABLE', { name, line, column: sheet.names[place] }, message);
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
