import type { Sheet } from '../open-sheet.js';
import type { TextRecord } from '../records/text-record.js';
import { DateOrderFinder } from '../times/date-order.js';
import { DAY, type DateOrder, parseClock, parseStamp, stampTime } from '../times/dates.js';
import { epochTime, isEpoch, SERIAL_1970, timeScale } from '../times/numeric-times.js';
import type { Timeline } from '../times/timeline.js';

/** A list of intervals as text, and what is known of the table that it speaks of. */
export interface IntervalList {
  readonly sheet: Sheet;
  readonly records: readonly TextRecord[];
  /** The columns of the starts and of the ends. */
  readonly ends: readonly [number, number];
  readonly timeline: Timeline | undefined;
  readonly dateOrder: DateOrder | undefined;
}

export interface EndReader {
  readonly by: 'time' | 'row';
  /** A trimmed cell as milliseconds or a row number; undefined or `NaN` if it is neither. */
  read(text: string, isEnd: boolean): number | undefined;
}

/** The list's own dates speak first. Where they are open to doubt, they are taken to be written as the data's are. */
function dateOrderOf({ sheet, records, ends, timeline, dateOrder }: IntervalList): DateOrder {
  if (dateOrder === 'ymd') return dateOrder;
  const finder = new DateOrderFinder();
  for (const { cells, line } of records) for (const place of ends) finder.add(cells[place] ?? '', line);
  const ofData = timeline?.dateOrder === 'ymd' ? undefined : timeline?.dateOrder;
  const order = finder.order() ?? dateOrder ?? ofData ?? (finder.harmless(false) ? 'dmy' : undefined);
  if (order === undefined) throw finder.error({ name: sheet.name });
  return order;
}

function ofDates(list: IntervalList): EndReader {
  const order = dateOrderOf(list);
  return {
    by: 'time',
    read(text, isEnd) {
      const stamp = parseStamp(text);
      const time = stamp && stampTime(stamp, order);
      if (!stamp || time === undefined) return undefined;
      if (list.timeline?.zoned && !stamp.zoned)
        list.sheet.warn("unlike the data's, its times have no zone: UTC is assumed.");
      // An end that is a bare date includes that whole day.
      return isEnd && stamp.clock === undefined ? time + DAY - 1 : time;
    },
  };
}

function ofNumbers({ sheet, records, ends, timeline }: IntervalList): EndReader {
  const numberIn = (text = ''): number => sheet.reader.read(text) ?? Number.NaN;

  const values = records.flatMap(({ cells }) => ends.map(place => numberIn(cells[place])));
  if (!/row/i.test(sheet.names[ends[0]])) {
    if (isEpoch(values[0])) return { by: 'time', read: text => epochTime(numberIn(text)) };
    // Row numbers are whole, so that fractions beside dated rows are a spreadsheet's days.
    const days = values[0] > SERIAL_1970 && values.some(value => value % 1 > 0) ? timeScale('date', values) : undefined;
    const scale = timeline?.scale?.elapsedUnit ? timeline.scale : days;
    if (scale) return { by: 'time', read: text => scale.toTime(numberIn(text)) };
  }
  return { by: 'row', read: text => (Number.isInteger(numberIn(text)) ? numberIn(text) : undefined) };
}

/** Finds whether a list is of dates, times of day, numeric times or row numbers. */
export function endReader(list: IntervalList): EndReader {
  const kind = list.sheet.kinds[list.ends[0]];
  return kind === 'date' ? ofDates(list) : kind === 'clock' ? { by: 'time', read: parseClock } : ofNumbers(list);
}
