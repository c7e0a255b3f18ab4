import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { read } from './read-text.fixture.js';

const NAMES = ['Flow', 'Temp °C', 'Größe €', 'Pipe 5" bore', 'a,b;c', 'Running', '=1+1', 'L_T1'];
const two = value => String(value).padStart(2, '0');
const clock = date => date.toISOString().slice(11, 19);
const parts = date => [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];

const TIMES = {
  iso: date => date.toISOString().slice(0, 19),
  spaced: date => date.toISOString().slice(0, 19).replace('T', ' '),
  dayFirst: date => `${parts(date).reverse().map(two).join('/')} ${clock(date)}`,
  dotted: date => `${parts(date).reverse().map(two).join('.')} ${clock(date)}`,
  american: date => date.toLocaleString('en-US', { timeZone: 'UTC' }),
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

const tables = fc.integer({ min: 2, max: NAMES.length }).chain(width =>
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

const dialects = fc.record({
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
  chunk: fc.constantFrom(1, 7, 100, 65_536),
});

function save({ names, start, rows }, dialect) {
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

test('a table reads the same however it was saved and however its bytes arrive', async () => {
  await fc.assert(
    fc.asyncProperty(tables, dialects, async (table, dialect) => {
      const { columns, y, times } = await read(save(table, dialect), {}, dialect.chunk);
      expect(columns).toEqual(table.names);
      expect(y).toEqual(table.rows);
      expect(times).toEqual(table.rows.map((_, i) => TIMES.iso(new Date(table.start + 1000 * i))));
    }),
    { numRuns: runs(150) },
  );
});

test('a damaged table is read or refused with one line, and never yields an infinity or a ragged row', async () => {
  const scraps = ['"', '""', ',', ';', '\n', '\r', '\0', '\t', ' ', '#', '{', '-', 'e999', '\xff', '\x1b', '1/1/1'];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom('', ...scraps)), {
    minLength: 1,
    maxLength: 6,
  });
  const damaged = fc.tuple(tables, dialects, edits).map(([table, dialect, changes]) =>
    changes.reduce(
      (bytes, [at, cut, scrap]) => {
        const place = at % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, place), Buffer.from(scrap, 'latin1'), bytes.subarray(place + cut)]);
      },
      save(table, dialect),
    ),
  );
  const json = fc
    .array(
      fc.oneof(
        fc.json(),
        fc.object().map(value => JSON.stringify(value)),
      ),
    )
    .map(lines => lines.join('\n'));
  const soup = fc
    .array(fc.constantFrom(...scraps, '1', '2.5', 'a', 'ON', '2024-01-31', '10:00'), { size: 'medium' })
    .map(bits => bits.join(''));

  await fc.assert(
    fc.asyncProperty(fc.oneof({ arbitrary: damaged, weight: 3 }, json, soup, fc.uint8Array()), async content => {
      const outcome = await read(content).catch(error => error);
      if (outcome instanceof Error) {
        expect(outcome.name, outcome.stack).toBe('ResiduaError');
        expect(outcome.message).toMatch(/^pump\.csv[,:][^\n]+$/);
        return;
      }
      expect(new Set(outcome.columns).size).toBe(outcome.columns.length);
      for (const { y, t } of outcome.rows) {
        expect(y).toHaveLength(outcome.columns.length);
        expect(y.every(value => Number.isFinite(value) || Number.isNaN(value))).toBe(true);
        expect(t === null || Number.isFinite(t)).toBe(true);
      }
    }),
    { numRuns: runs(400) },
  );
});
