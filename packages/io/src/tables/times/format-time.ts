import { DAY } from './dates.js';

// `toISOString` takes a microsecond, and most rows share the minute of the row before.
let lastMinute = Number.NaN;
let lastPrefix = '';

/** `2020-03-09T10:14:33`, in UTC and with no zone. Milliseconds are shown only if there are any. */
export function formatTime(time: number): string {
  const whole = Math.round(time);
  if (!(Math.abs(whole) <= 1e8 * DAY)) return String(time);
  const minute = Math.floor(whole / 60_000);
  if (minute !== lastMinute) {
    lastPrefix = new Date(minute * 60_000).toISOString().slice(0, -'00.000Z'.length);
    lastMinute = minute;
  }
  const within = whole - minute * 60_000;
  const seconds = within % 1000 === 0 ? String(within / 1000) : (within / 1000).toFixed(3);
  return `${lastPrefix}${within < 10_000 ? '0' : ''}${seconds}`;
}
