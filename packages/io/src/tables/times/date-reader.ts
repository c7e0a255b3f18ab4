import { type DateOrder, parseStamp, stampTime } from './dates.js';
import { HALF_FIRST } from './local-spellings.js';

const CLOCK_LENGTH = 'hh:mm:ss'.length;
/** A time of day with no AM or PM after it. */
const CLOCK = /(?<=[T ])\d\d:\d\d:\d\d([.,]\d{1,9})?(?!.{0,12}[ap]\.?m)/i;

function twoDigits(text: string, at: number, most: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && ones >= 0 && ones <= 9 && 10 * tens + ones <= most ? 10 * tens + ones : Number.NaN;
}

/** The milliseconds of `hh:mm:ss`, and of any fraction after it, between these places; or `NaN`. */
function clockAt(text: string, at: number, end: number): number {
  if (text.charCodeAt(at + 2) !== 58 || text.charCodeAt(at + 5) !== 58) return Number.NaN;
  const whole = 3600 * twoDigits(text, at, 23) + 60 * twoDigits(text, at + 3, 59) + twoDigits(text, at + 6, 59);
  if (end === at + CLOCK_LENGTH) return 1000 * whole;
  const fraction = text.slice(at + CLOCK_LENGTH, end);
  return /^[.,]\d+$/.test(fraction) ? 1000 * whole + Number(fraction.slice(1).padEnd(9, '0')) / 1e6 : Number.NaN;
}

/**
 * Makes a reader of dates in this order. Most rows differ from the one before only in the time of day,
 * so the text around that is parsed once and then only compared.
 */
export function dateReader(order: DateOrder): (cell: string) => number | undefined {
  let known = { length: -1, before: '', after: '', midnight: 0 };

  return cell => {
    const { length, before, after, midnight } = known;
    if (cell.length === length && cell.startsWith(before) && cell.endsWith(after)) {
      const time = midnight + clockAt(cell, before.length, length - after.length);
      if (!Number.isNaN(time)) return time;
    }
    const stamp = parseStamp(cell.trim());
    const time = stamp && stampTime(stamp, order);
    const clock = CLOCK.exec(cell);
    if (time !== undefined && clock && !HALF_FIRST.test(cell)) {
      const [at, end] = [clock.index, clock.index + clock[0].length];
      const midnight = Math.round(time - clockAt(cell, at, end));
      known = { length: cell.length, before: cell.slice(0, at), after: cell.slice(end), midnight };
    }
    return time;
  };
}
