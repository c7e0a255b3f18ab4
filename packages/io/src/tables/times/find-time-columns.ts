import { describe } from '@residua/core';
import { isTime } from '../cells/cell-kind.js';
import { findColumns, isNameByPlace, nameKey } from '../layout/column-names.js';
import type { Sheet } from '../open-sheet.js';
import { tableError } from '../table-error.js';
import { parseStamp } from './dates.js';
import { isEpoch } from './numeric-times.js';

const TIME_NAME =
  /^@?(t|ts|time|date|datetime|timestamp|epoch|unix(time)?|elapsed(time)?|zeit(stempel)?|datum|temps|tiempo|fecha|seconds?|secs?|minutes?|hours?)([[(/].*|utc|ms|s|sec|min|h|us|ns)?$/;

/** The first numbers of a column. */
export function firstNumbers(sheet: Sheet, place: number): number[] {
  return sheet.data.map(({ cells }) => sheet.reader.read(cells[place] ?? '') ?? Number.NaN).filter(Number.isFinite);
}

/** Numbers are times if their name says so and they behave so. A temperature may be called T, and a meter counts up too. */
function holdsTimes(sheet: Sheet, place: number): boolean {
  const name = sheet.names[place];
  const named = TIME_NAME.test(nameKey(name));
  if (sheet.kinds[place] !== 'number' || !(named || isNameByPlace(name) || /time|date|epoch/i.test(name))) return false;
  const values = firstNumbers(sheet, place);
  const steps = values.slice(1).map((value, row) => value - values[row]);
  const share = (test: (step: number) => boolean): number => steps.filter(test).length / Math.max(1, steps.length);
  if (values.length > 0 && values.every(isEpoch)) return named || share(step => step > 0) > 0.5;
  // A logger's time may restart, but a column such as "hour" that falls is the hour of the day.
  if (!named || share(step => step < 0) > (/time/i.test(name) ? 0.1 : 0)) return false;
  if (name !== 'T') return steps.length === 0 || share(step => step > 0) > 0;
  return steps[0] > 0 && share(step => Math.abs(step - steps[0]) < 1e-3 * steps[0]) > 0.9;
}

/** The column of times, or the columns of the date and of the time of day; none if there are no times. */
export function findTimeColumns(sheet: Sheet): number[] {
  const { name, names, kinds, options } = sheet;
  if (options.timeColumn === 'none') return [];
  const wanted = new Set(options.columns?.map(nameKey));
  const free = [...names.keys()].filter(place => !sheet.hasHeader || !wanted.has(nameKey(names[place])));
  const place =
    options.timeColumn === undefined
      ? (free.find(one => kinds[one] === 'date') ??
        free.find(one => kinds[one] === 'clock') ??
        free.find(one => holdsTimes(sheet, one)))
      : findColumns([options.timeColumn], names, name)[0];
  if (place === undefined) return [];
  if (!isTime(kinds[place]) && kinds[place] !== 'number') {
    const [{ line, cells }] = sheet.data;
    const message = `${describe(cells[place])} is not a time. The ISO form, 2024-01-31 14:30:00, is always read.`;
    throw tableError('INVALID_TABLE', { name, line, column: names[place] }, message);
  }

  const bareDates = (one: number): boolean =>
    kinds[one] === 'date' && sheet.data.every(({ cells }) => parseStamp(cells[one]?.trim() ?? '')?.clock === undefined);
  const beside = (test: (one: number) => boolean): number | undefined => [place + 1, place - 1, ...free].find(test);
  const pair =
    kinds[place] === 'clock'
      ? [beside(bareDates), place]
      : [place, bareDates(place) ? beside(one => kinds[one] === 'clock') : undefined];
  return pair.filter(one => one !== undefined);
}
