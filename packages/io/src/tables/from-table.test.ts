import { PassThrough } from 'node:stream';
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { fromTable } from './from-table.js';
import { readTable } from './read-table.js';
import { streamOf } from './read-text.fixture.js';

const CSV = 'time,a,b\n2024-01-31,1,2\n,3,4';

test('rows are frames, and a whole table is healthy data', async () => {
  const t = Date.UTC(2024, 0, 31);
  expect(await lastValueFrom(fromTable(streamOf(CSV), { columns: ['b'] }).pipe(toArray()))).toEqual([
    { row: 1, k: 0, t, y: [2] },
    { row: 2, k: 1, t: null, y: [4] },
  ]);
  const rows = [
    [1, 2],
    [3, 4],
  ];
  expect(await readTable(streamOf(CSV))).toEqual({ columns: ['a', 'b'], rows, times: [t, null] });
});

test('the rows above a bad one arrive before its error', async () => {
  const events = await new Promise(resolve => {
    const seen = [];
    fromTable(streamOf('a\n1\n2\n3x\n4')).subscribe({
      next: ({ y }) => seen.push(y[0]),
      error: ({ code }) => resolve([...seen, code]),
    });
  });
  expect(events).toEqual([1, 2, 'INVALID_TABLE']);
});

test('leaving closes the source, even one that has said nothing yet', async () => {
  const [busy, silent] = [new PassThrough(), new PassThrough()];
  busy.write(`a\n${'1\n'.repeat(1000)}`);
  await firstValueFrom(fromTable(busy));
  fromTable(silent).subscribe().unsubscribe();
  expect([busy.destroyed, silent.destroyed]).toEqual([true, true]);
});

test('a bad option is refused at the call, and a missing file on subscription', async () => {
  expect(() => fromTable('pump.csv', { rows: { from: 0 } })).toThrow('rows.from is 0');
  expect(() => fromTable(42)).toThrow('it must be a path or a stream');
  await expect(firstValueFrom(fromTable('no such file.csv'))).rejects.toMatchObject({ code: 'FILE_ACCESS' });
});
