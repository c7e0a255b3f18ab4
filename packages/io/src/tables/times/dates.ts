import { plainSpelling } from './local-spellings.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export const DAY = 86_400_000;

/** A date and time as written, before it is known which number is the day. */
export interface Stamp {
  readonly parts: readonly [string, string, string];
  /** The order, where the text itself shows it. */
  readonly order: DateOrder | undefined;
  readonly dotted: boolean;
  /** Milliseconds from midnight UTC; undefined for a bare date. */
  readonly clock: number | undefined;
  readonly zoned: boolean;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const LONGEST = 64;

const CLOCK =
  /^(\d\d?)(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,:](\d{1,9}))?)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const NUMERIC = /^(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?:(?:[T_]|,? +)(.+))?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T_ ](\d\d):?(\d\d):?(.*)$/i;
const MONTH_SECOND = /^(\d{4}|\d\d?)\.?[-/ ]?([a-z]{3})[a-z]*\.?[-/ ]?(\d{4}|\d\d)(?:(?:[T:]|,? +)(.+))?$/i;
const MONTH_FIRST = /^([a-z]{3})[a-z]*\.?[- ](\d\d?),?[- ](\d{4}|\d\d)(?:,? +(.+))?$/i;

function clockOf(text: string): number | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hourText, minutes = '0', seconds = '0', fraction = '', half, , sign, zoneHours = '0', zoneMinutes = '0'] =
    match;
  const written = Number(hourText);
  if (written > (half ? 12 : 24) || Number(minutes) > 59 || Number(seconds) > 60 || Number(zoneHours) > 14)
    return undefined;
  const hours = half ? (written % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : written;
  const offset = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const whole = 60_000 * (60 * hours + Number(minutes) - offset) + 1000 * Number(seconds);
  return whole + Number(fraction.padEnd(9, '0')) / 1e6;
}

/** A time of day such as `10:14:33` or `2:30 PM`, in milliseconds. */
export function parseClock(text: string): number | undefined {
  return text.length <= LONGEST && text.includes(':') ? clockOf(text.replace(/\s/g, ' ')) : undefined;
}

function stamp(parts: Stamp['parts'], order: DateOrder | undefined, time?: string, dotted = false): Stamp | undefined {
  const clock = time === undefined ? undefined : clockOf(time);
  if (time !== undefined && clock === undefined) return undefined;
  return { parts, order, dotted, clock, zoned: /z|utc|gmt|[+-]/i.test(time ?? '') };
}

function monthNumber(name: string): string | undefined {
  const month = MONTHS.indexOf(name.toLowerCase());
  return month < 0 ? undefined : String(month + 1);
}

/** Takes a trimmed date apart, with any time that follows it. */
export function parseStamp(given: string): Stamp | undefined {
  if (given.length > LONGEST) return undefined;
  const text = plainSpelling(given.replace(/\s/g, ' ').replace(WEEKDAY, ''));
  let match = NUMERIC.exec(text);
  if (match) {
    const [, first, mark, second, third, time] = match;
    if (first.length < 4 ? third.length < 2 : third.length > 2) return undefined;
    return stamp([first, second, third], first.length === 4 ? 'ymd' : undefined, time, mark === '.');
  }
  match = COMPACT.exec(text);
  if (match)
    return stamp([match[1], match[2], match[3]], 'ymd', `${match[4]}:${match[5]}${match[6].replace(/^\d/, ':$&')}`);
  match = MONTH_SECOND.exec(text);
  let month = match && monthNumber(match[2]);
  if (match && month) return stamp([match[1], month, match[3]], match[1].length === 4 ? 'ymd' : 'dmy', match[4]);
  match = MONTH_FIRST.exec(text);
  month = match && monthNumber(match[1]);
  return match && month ? stamp([month, match[2], match[3]], 'mdy', match[4]) : undefined;
}

/** Milliseconds since 1970, if there is such a date. A time with no zone is taken as UTC, wherever this runs. */
export function stampTime({ parts, order, clock = 0 }: Stamp, assumed: DateOrder): number | undefined {
  const [year, month, day] = Array.from('ymd', field => parts[(order ?? assumed).indexOf(field)]);
  if (year.length < 2 || day.length > 2) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(0);
  date.setUTCFullYear(century + Number(year), Number(month) - 1, Number(day));
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day)
    ? date.getTime() + clock
    : undefined;
}
