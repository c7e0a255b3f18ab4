import { gzipSync } from 'node:zlib';
import fc from 'fast-check';

const NAMES = ['Flow', 'Temp °C', 'Größe €', 'Pipe 5" bore', 'a,b;c', 'Running', '=1+1', 'L_T1'];
const two = value => String(value).padStart(2, '0');
const clock = date => date.toISOString().slice(11, 19);
const parts = date => [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];

const AMERICAN = new Intl.DateTimeFormat('en-US', { timeZone: 'UTC', dateStyle: 'short', timeStyle: 'medium' });

export const TIMES = {
  iso: date => date.toISOString().slice(0, 19),
  spaced: date => date.toISOString().slice(0, 19).replace('T', ' '),
  dayFirst: date => `${parts(date).reverse().map(two).join('/')} ${clock(date)}`,
  dotted: date => `${parts(date).reverse().map(two).join('.')} ${clock(date)}`,
  american: date => AMERICAN.format(date),
  named: date => date.toUTCString().slice(5, -4),
  seconds: date => String(date.getTime() / 1000),
  milliseconds: date => String(date.getTime()),
  nanoseconds: date => `${date.getTime()}000000`,
};

const ENCODINGS = {
  utf8: text => Buffer.from(text),
  utf8Marked: text => Buffer.from(`\ufeff${text}`),
  utf16: text => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16BigEndian: text => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  windows1252: text => Buffer.from(text.replaceAll('€', '\x80').replaceAll('\u202f', ' '), 'latin1'),
};

export const tables = fc.integer({ min: 2, max: NAMES.length }).chain(width =>
  fc.record({
    names: fc.shuffledSubarray(NAMES, { minLength: width, maxLength: width }),
    // From the 13th on, a date shows its own order.
    start: fc.integer({ min: 0, max: 86_400 * 14 }).map(second => Date.UTC(2021, 2, 13) + 1000 * second),
    rows: fc.array(
      fc.array(
        fc.integer({ min: -999_999, max: 999_999 }).map(hundredths => hundredths / 100),
        { minLength: width, maxLength: width },
      ),
      { minLength: 4, maxLength: 30 },
    ),
  }),
);

export const dialects = fc.record({
  separator: fc.constantFrom(',', ';', '\t', '|', ' ', '   ', ', '),
  decimal: fc.constantFrom('.', ','),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  time: fc.constantFrom(...Object.keys(TIMES)),
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  quoteAll: fc.boolean(),
  title: fc.boolean(),
  units: fc.boolean(),
  blanks: fc.boolean(),
  total: fc.boolean(),
  gzip: fc.boolean(),
  finalLineEnd: fc.boolean(),
  chunk: fc.constantFrom(3, 7, 100, 65_536),
});

/** A table's bytes in a dialect. */
export function save({ names, start, rows }, dialect) {
  const mark = dialect.separator[0];
  const quoted = cell =>
    dialect.quoteAll || cell.includes(mark) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  const line = cells => cells.map(quoted).join(dialect.separator);
  const number = value => value.toFixed(2).replace('.', dialect.decimal);
  const data = rows.map((row, i) => line([TIMES[dialect.time](new Date(start + 1000 * i)), ...row.map(number)]));
  const lines = [
    ...(dialect.title ? ['Export of line 4', ''] : []),
    line(['Timestamp', ...names]),
    ...(dialect.units ? [line(['UTC', ...names.map((_, i) => ['m3/h', 'bar', '%'][i % 3])])] : []),
    ...(dialect.blanks ? data.flatMap(text => [text, ' ']) : data),
    ...(dialect.total ? [line(['Total', ...rows[0].map(number)])] : []),
  ];
  const bytes = ENCODINGS[dialect.encoding](
    lines.join(dialect.lineEnd) + (dialect.finalLineEnd ? dialect.lineEnd : ''),
  );
  return dialect.gzip ? gzipSync(bytes) : bytes;
}
