import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { dialects, save, TIMES, tables } from './dialects.fixture.js';
import { read } from './read-text.fixture.js';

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
