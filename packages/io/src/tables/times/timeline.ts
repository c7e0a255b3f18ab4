import type { Sheet } from '../open-sheet.js';
import { tableError } from '../table-error.js';
import { DateOrderFinder } from './date-order.js';
import { dateReader } from './date-reader.js';
import { DAY, type DateOrder, parseClock, parseStamp, type Stamp, stampTime } from './dates.js';
import { findTimeColumns, firstNumbers } from './find-time-columns.js';
import { formatTime } from './format-time.js';
import { type TimeScale, timeScale } from './numeric-times.js';

/** How a table tells the time. */
export interface Timeline {
  /** The column of times, or those of the date and the time of day. */
  readonly places: readonly number[];
  /** The order of its dates, where they are text. */
  readonly dateOrder?: DateOrder;
  /** The table's one date, as written, if its order is unknown. Then only the steps between its times are sure. */
  readonly unsettledDate?: string;
  /** Whether its dates name their zone. */
  readonly zoned?: boolean;
  /** The meaning of its times, where they are numbers. */
  readonly scale?: TimeScale;
  /** Makes a function from each row's cells, in turn, to milliseconds; to undefined where they hold no time. */
  reader(): (cells: readonly string[]) => number | undefined;
  format(time: number): string;
}

function stampText([date, clock]: readonly number[]): (cells: readonly string[]) => string {
  return clock === undefined ? cells => cells[date] ?? '' : cells => `${cells[date]?.trim()} ${cells[clock]?.trim()}`;
}

/** Undefined where the order is unknown and only the steps between times were asked for. */
async function findDateOrder(sheet: Sheet, places: readonly number[]): Promise<DateOrder | undefined> {
  const textOf = stampText(places);
  let finder = new DateOrderFinder();
  for (const { cells, line } of sheet.data) finder.add(textOf(cells), line);
  let whole = true;
  if (!finder.order()) {
    finder = new DateOrderFinder();
    for await (const records of sheet.lookAhead()) {
      for (const { cells, line } of records ?? []) finder.add(textOf(cells), line);
      if (finder.order()) break;
      whole = records !== null;
    }
  }
  const order = finder.order() ?? (whole && finder.harmless(false) ? 'dmy' : undefined);
  if (order !== undefined || (whole && finder.harmless(sheet.options.relativeTimes ?? false))) return order;
  throw finder.error({ name: sheet.name, column: sheet.names[places[0]] });
}

const timeOfDay = (time: number): string => formatTime(time).split('T')[1];

/** A date that reads both ways is shown as it was written, and left out where a zone has moved a time to another day. */
function asWritten(stamp: Stamp, zone: string): Pick<Timeline, 'unsettledDate' | 'format'> {
  const unsettledDate = stamp.parts.join('/');
  const midnight = stampTime({ ...stamp, clock: 0 }, 'dmy') ?? Number.NaN;
  const dateOf = (time: number): string => (time >= midnight && time < midnight + DAY ? `${unsettledDate} ` : '');
  return { unsettledDate, format: time => `${dateOf(time)}${timeOfDay(time)}${zone}` };
}

async function ofDates(sheet: Sheet, places: readonly number[]): Promise<Timeline> {
  const known = sheet.options.dateOrder ?? (await findDateOrder(sheet, places));
  const dateOrder = known ?? 'dmy';
  const textOf = stampText(places);
  const stamps = sheet.data.flatMap(({ cells }) => parseStamp(textOf(cells).trim()) ?? []);
  const zoned = stamps.some(stamp => stamp.zoned);
  const reader = (): ReturnType<Timeline['reader']> => {
    const read = dateReader(dateOrder);
    return cells => read(textOf(cells));
  };
  if (!known && stamps.length > 0)
    return { places, dateOrder, zoned, reader, ...asWritten(stamps[0], zoned ? 'Z' : '') };
  return { places, dateOrder, zoned, reader, format: zoned ? time => `${formatTime(time)}Z` : formatTime };
}

function ofClocks(place: number): Timeline {
  const reader = (): ReturnType<Timeline['reader']> => {
    let [days, last] = [0, 0];
    return cells => {
      const clock = parseClock(cells[place]?.trim() ?? '');
      if (clock === undefined) return undefined;
      if (clock < last - DAY / 2) days++;
      last = clock;
      return days * DAY + clock;
    };
  };
  return { places: [place], reader, format: timeOfDay };
}

function ofNumbers(sheet: Sheet, place: number): Timeline {
  const scale = timeScale(sheet.names[place], firstNumbers(sheet, place));
  const read = (cells: readonly string[]): number | undefined =>
    scale.toTime(sheet.reader.read(cells[place] ?? '') ?? Number.NaN);
  const unit = scale.elapsedUnit;
  const format = unit ? (time: number): string => String(Number((time / unit).toPrecision(15))) : formatTime;
  return { places: [place], scale, reader: () => read, format };
}

/** A predictor learns from the past, so that a table with its newest row first would be judged as nonsense. */
function refuseBackwards(sheet: Sheet, timeline: Timeline): void {
  const read = timeline.reader();
  const times = sheet.data.map(({ cells }) => read(cells)).filter(time => time !== undefined);
  const falls = times.filter((time, row) => time < times[row - 1]).length;
  if (falls < 3 || times.some((time, row) => time > times[row - 1])) return;
  const place = { name: sheet.name, column: sheet.names[timeline.places[0]] };
  throw tableError('INVALID_TABLE', place, 'time runs backwards. Sort the rows with the oldest first.');
}

/** Finds the table's times and how they are written; undefined if it has none. */
export async function findTimeline(sheet: Sheet): Promise<Timeline | undefined> {
  const places = findTimeColumns(sheet);
  if (places.length === 0) return undefined;
  const kind = sheet.kinds[places[0]];
  const timeline =
    kind === 'date'
      ? await ofDates(sheet, places)
      : kind === 'clock'
        ? ofClocks(places[0])
        : ofNumbers(sheet, places[0]);
  refuseBackwards(sheet, timeline);
  return timeline;
}
