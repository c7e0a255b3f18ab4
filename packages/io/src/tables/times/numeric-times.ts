import { DAY, parseStamp, stampTime } from './dates.js';

/** How the numbers of a time column become milliseconds. */
export interface TimeScale {
  /** The milliseconds in one unit, for time that is counted from no known date. */
  readonly elapsedUnit?: number;
  toTime(value: number): number | undefined;
}

/** The serial number of 1970-01-01 in a spreadsheet. */
export const SERIAL_1970 = 25_569;
const LATEST = Date.UTC(9999, 11, 31);

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/(^|[^a-z])(ms|msec|millis(econds?)?)([^a-z]|$)/i, 1],
  [/(^|[^a-z])([uµμ]s|micros(econds?)?)([^a-z]|$)/i, 1e-3],
  [/(^|[^a-z])(s|secs?|seconds?)([^a-z]|$)/i, 1000],
  [/(^|[^a-z])(mins?|minutes?)([^a-z]|$)/i, 60_000],
  [/(^|[^a-z])(h|hrs?|hours?)([^a-z]|$)/i, 3_600_000],
  [/(^|[^a-z])(d|days?)([^a-z]|$)/i, DAY],
];

/** Whether a number is a count since 1970, in seconds or their thousandths and so on, of a time from 1995 to 2100. */
export const isEpoch = (value: number): boolean =>
  [1, 1e3, 1e6, 1e9].some(perSecond => value >= 8e8 * perSecond && value < 4.1e9 * perSecond);

/** Milliseconds from a count since 1970, whose unit its size gives: seconds, ms, µs or ns. */
export function epochTime(value: number, like: number = value): number {
  const size = Math.abs(like);
  if (size < 1e11) return Math.round(value * 1e6) / 1e3;
  return size < 1e14 ? value : size < 1e17 ? value / 1e3 : Math.round(value / 1e3) / 1e3;
}

/** 20200309 or 20200309101433. */
function packedTime(value: number): number | undefined {
  const match = /^((?:19|20)\d{6})(\d{4}|\d{6})?$/.exec(String(value));
  const stamp = match && parseStamp(`${match[1]}T${match[2] ?? '0000'}`);
  return stamp ? stampTime(stamp, 'ymd') : undefined;
}

/** A spreadsheet's days are rounded when saved, so that a time close to a whole second is that second. */
function serialTime(value: number): number {
  const time = (value - SERIAL_1970) * DAY;
  const second = 1000 * Math.round(time / 1000);
  return Math.abs(time - second) < 5 ? second : Math.round(time);
}

function scaleOf(name: string, values: readonly number[]): TimeScale {
  const [first] = values;
  if (values.every(value => packedTime(value) !== undefined)) return { toTime: packedTime };
  if (first >= 1e8) return { toTime: value => epochTime(value, first) };
  const unit = UNITS.find(([pattern]) => pattern.test(name))?.[1];
  const dayLike = /dat/i.test(name) || values.some(value => Math.round(value * 1e3) / 1e3 !== value);
  if (unit === undefined && dayLike && first > SERIAL_1970 && first < 3 * SERIAL_1970) return { toTime: serialTime };
  const elapsedUnit = unit ?? 1000;
  return { elapsedUnit, toTime: value => Math.round(value * elapsedUnit * 1e6) / 1e6 };
}

/** The scale of a time column with this name and these first values. */
export function timeScale(name: string, values: readonly number[]): TimeScale {
  const scale = scaleOf(name, values);
  return {
    ...scale,
    toTime(value) {
      const time = scale.toTime(value);
      return time !== undefined && Math.abs(time) <= LATEST ? time : undefined;
    },
  };
}

/** A JSON value as milliseconds since 1970: a count since then, or a date that can be read in only one way. */
export function readTime(value: unknown): number | undefined {
  const text = typeof value === 'string' ? value.trim() : '';
  const count = /^\d+(\.\d+)?$/.test(text) ? Number(text) : value;
  if (typeof count === 'number') return Math.abs(epochTime(count)) <= LATEST ? epochTime(count) : undefined;
  const stamp = parseStamp(text);
  if (!stamp) return undefined;
  const [dayFirst, monthFirst] = [stampTime(stamp, 'dmy'), stampTime(stamp, 'mdy')];
  return stamp.dotted || dayFirst === undefined || (monthFirst ?? dayFirst) === dayFirst
    ? (dayFirst ?? monthFirst)
    : undefined;
}
