import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runs } from '../../../../../test/support/runs.js';
import { readTable } from '../read-table.js';
import { read } from '../read-text.fixture.js';
import { dateReader } from './date-reader.js';
import { formatTime } from './format-time.js';
import { readTime } from './numeric-times.js';

const table = (times, name = 'time') => `${name}|a\n${times.map(time => `${time}|1`).join('\n')}`;
const timesOf = async (times, options?, name?) => (await read(table(times, name), options)).times;

test.each([
  ['2020-03-09 10:14:33.250', '2020-03-09T10:14:33.250'],
  ['2020-03-09T10:14:33,25', '2020-03-09T10:14:33.250'],
  ['2020-03-09T10:14:33Z', '2020-03-09T10:14:33Z'],
  ['2020-03-09T10:14:33+05:30', '2020-03-09T04:44:33Z'],
  ['2020-03-09 22:14:33 -0800', '2020-03-10T06:14:33Z'],
  ['20200309T101433', '2020-03-09T10:14:33'],
  ['20200309101433', '2020-03-09T10:14:33'],
  ['2020/3/9', '2020-03-09T00:00:00'],
  ['09.03.2020 10:14', '2020-03-09T10:14:00'],
  ['13/09/16 23', '2016-09-13T23:00:00'],
  ['9/13/2016 12:05 AM', '2016-09-13T00:05:00'],
  ['9/13/2016 12:05:07 pm', '2016-09-13T12:05:07'],
  ['09-Mar-20 10:14:33', '2020-03-09T10:14:33'],
  ['Monday, March 9, 2020 10:14', '2020-03-09T10:14:00'],
  ['2020年3月9日 10:14:33', '2020-03-09T10:14:33'],
  ['2020年03月09日 10時14分33秒', '2020-03-09T10:14:33'],
  ['2020/3/9 下午 02:14:33', '2020-03-09T14:14:33'],
  ['2020. 3. 9. 오전 12:14:33', '2020-03-09T00:14:33'],
  ['2020.03.09. 10:14', '2020-03-09T10:14:00'],
  ['9. 3. 2020 10:14', '2020-03-09T10:14:00'],
  ['2020-03-09 10:14:33 CET', '2020-03-09T10:14:33'],
  ['09-Mar-20 2:14:33 PM EDT', '2020-03-09T14:14:33'],
  ['2020-03-09 10:14:33 GMT', '2020-03-09T10:14:33Z'],
  ['2020-02-29 24:00', '2020-03-01T00:00:00'],
  ['1583748873.5', '2020-03-09T10:14:33.500'],
  ['1583748873000000', '2020-03-09T10:14:33'],
  ['43899.42677083', '2020-03-09T10:14:33'],
])('%s is %s', async (text, time) => {
  expect(await timesOf([text])).toEqual([time]);
});

test('the order of a date is shown by a day above 12, or by the passing of midnight', async () => {
  expect(await timesOf(['01/02/2024', '13/02/2024'])).toEqual(['2024-02-01T00:00:00', '2024-02-13T00:00:00']);
  expect((await timesOf(['01/02/2024', '01/13/2024']))[0]).toBe('2024-01-02T00:00:00');
  expect((await timesOf(['04/07/16 23', '05/07/16 00']))[0]).toBe('2016-07-04T23:00:00');
  expect((await timesOf(['04/07/16 23', '04/08/16 00']))[0]).toBe('2016-04-07T23:00:00');
  expect((await timesOf(['04/07/06 23', '04/07/07 00']))[0]).toBe('2004-07-06T23:00:00');
});

test('the date that settles the order may lie far down a file or a stream', async () => {
  const content = table([...new Array(30_000).fill('04/07/2016 23:59'), '04/08/2016 00:00']);
  const folder = mkdtempSync(join(tmpdir(), 'residua-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'long.csv'), content);
  const [{ times }, { rows }] = await Promise.all([readTable(join(folder, 'long.csv')), read(content)]);
  expect([times?.length, rows.length]).toEqual([30_001, 30_001]);
  expect([times?.[0], rows[0].t]).toEqual([Date.UTC(2016, 3, 7, 23, 59), Date.UTC(2016, 3, 7, 23, 59)]);
});

test('dates that read both ways are refused, unless the order is given or cannot matter', async () => {
  const oneDay = ['09/03/2020 10:00', '09/03/2020 10:01'];
  const daysOrMonths = ['01/02/2020', '01/03/2020'];
  await expect(timesOf(oneDay)).rejects.toThrow(/line 2, column "time".*--date-order dmy or --date-order mdy/);
  await expect(timesOf(daysOrMonths, { relativeTimes: true })).rejects.toMatchObject({ code: 'AMBIGUOUS_TABLE' });
  expect((await timesOf(oneDay, { dateOrder: 'mdy' }))[0]).toBe('2020-09-03T10:00:00');
  expect(await timesOf(['03/03/2020 10:00'])).toEqual(['2020-03-03T10:00:00']);
});

test('a live stream whose dates read both ways is refused, and not held until midnight', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const live = new PassThrough();
  live.write(`${table(new Array(20).fill('09/03/2020 10:00'))}\n`);
  let error: Error | undefined;
  readTable(live).catch(thrown => (error = thrown));
  for (let second = 0; second < 60 && !error; second++) {
    await vi.advanceTimersByTimeAsync(1000);
    if (!live.destroyed) live.write('09/03/2020 10:00|1\n');
  }
  expect(error?.message).toContain('--date-order');
});

test('a date whose order is unknown is never shown as if it were known', async () => {
  const relative = { relativeTimes: true };
  expect(await timesOf(['9/3/2020 10:00', '9/3/2020 1:01 PM'], relative)).toEqual([
    '9/3/2020 10:00:00',
    '9/3/2020 13:01:00',
  ]);
  expect(await timesOf(['09/03/2020 01:00 +02:00', '09/03/2020 03:00 +02:00'], relative)).toEqual([
    '23:00:00Z',
    '09/03/2020 01:00:00Z',
  ]);
});

test('a half of the day that is written before the time holds from 12 to 1', async () => {
  const times = await timesOf(['오전 11:59:59', '오후 12:59:59', '오후 01:00:00'].map(time => `2020-03-09 ${time}`));
  expect(times).toEqual(['2020-03-09T11:59:59', '2020-03-09T12:59:59', '2020-03-09T13:00:00']);
});

test('a date and a time of day may have a column each', async () => {
  const { times, columns } = await read('Time,a,Date\n23:59:59,1,04/07/2016\n00:00:00,1,05/07/2016');
  expect({ times, columns }).toEqual({ times: ['2016-07-04T23:59:59', '2016-07-05T00:00:00'], columns: ['a'] });
});

test('a time of day alone passes midnight', async () => {
  const { rows, times } = await read(table(['23:59:59', '00:00:01']));
  expect([rows[1].t - rows[0].t, times[1]]).toEqual([2000, '00:00:01']);
});

test('elapsed time takes its unit from its name, and is shown as it was written', async () => {
  const { rows, times } = await read(table([0, 0.1, 0.2], 'Time (min)'));
  expect([rows.map(row => row.t), times]).toEqual([
    [0, 6000, 12_000],
    ['0', '0.1', '0.2'],
  ]);
});

test('numbers are times only if they are named and behave so', async () => {
  expect(await timesOf([20.1, 20.3, 20.4], {}, 'T')).toEqual([null, null, null]);
  expect(await timesOf([1.6e9, 1.6e9 + 5], {}, 'Energy')).toEqual([null, null]);
  expect(
    (
      await timesOf(
        Array.from({ length: 30 }, (_, k) => k % 24),
        {},
        'hour',
      )
    )[0],
  ).toBeNull();
  expect(await timesOf([5, 3, 4], {}, 'time')).toEqual([null, null, null]);
  expect(await timesOf([5, 6], { timeColumn: 'tick' }, 'Tick')).toEqual(['5', '6']);
  expect(await timesOf([5, 6], { timeColumn: 'none' })).toEqual([null, null]);
  expect((await read('1583748873,2\n1583748874,3')).times[0]).toBe('2020-03-09T10:14:33');
});

test('missing, repeated and backward times are counted', async () => {
  const { times, warnings } = await read(table(['10:00', '', '10:01', '10:01', '09:02']));
  expect(times[1]).toBeNull();
  expect(warnings.join()).toMatch(/missing in 1 row.*steps back in 1 row.*repeated in 1 row/);
});

test('a day that does not exist, and a table with its newest row first, are refused', async () => {
  await expect(timesOf(['2021-02-28', '2021-02-29'])).rejects.toThrow(
    'line 3, column "time": "2021-02-29" is not a date',
  );
  await expect(timesOf(['10:03', '10:02', '10:01', '10:00'])).rejects.toThrow('Sort the rows with the oldest first');
});

test('times are read and written as Date does, whatever the rows before them', () => {
  const steps = fc.array(
    fc.oneof(
      fc.nat(5).map(seconds => 1000 * seconds),
      fc.integer({ min: -1e8, max: 1e8 }),
    ),
  );
  fc.assert(
    fc.property(fc.integer({ min: -2e9, max: 4e9 }), steps, (start, gaps) => {
      const readDate = dateReader('dmy');
      let time = 1000 * start;
      for (const gap of gaps) {
        time += gap;
        const iso = new Date(time).toISOString();
        expect(formatTime(time)).toBe(iso.replace(/(\.000)?Z/, ''));
        expect(readDate(iso)).toBe(time);
      }
    }),
    { numRuns: runs(100) },
  );
});

test("a message's time is a count since 1970 or a date that reads one way", () => {
  const time = Date.UTC(2020, 2, 13, 10);
  expect([time, time / 1000, `${time}`, '2020-03-13T10:00Z', '3/13/2020 10:00'].map(readTime)).toEqual(
    new Array(5).fill(time),
  );
  expect(['01/02/2020', 'soon', Number.NaN, null].map(readTime)).toEqual(new Array(4).fill(undefined));
});
