import { expect, test } from 'vitest';
import { openTable } from '../open-table.js';
import { streamOf } from '../read-text.fixture.js';
import { readIntervals } from './read-intervals.js';

async function spansOf(list: string, data = 'a\n1') {
  const table = await openTable(streamOf(data));
  table.close();
  const { by, spans } = await readIntervals(streamOf(list), { timeline: table.timeline });
  return [by, ...spans.map(({ start, end }) => [start, end])];
}

test('the ends are found by name, or as the only two columns of values', async () => {
  expect(await spansOf('id,End row,what,Start row\n1,30,x,20\n2,9,y,5')).toEqual(['row', [5, 9], [20, 30]]);
  expect(await spansOf('5;9')).toEqual(['row', [5, 9]]);
  expect(await spansOf('start,end\n')).toEqual(['row']);
});

test('dates that read both ways follow those of the data', async () => {
  const list = 'start,end,equipment\n01/02/16 09,01/02/16 20,T1 PU1';
  expect(await spansOf(list, 'time,a\n01/13/16 00,1')).toEqual([
    'time',
    [Date.UTC(2016, 0, 2, 9), Date.UTC(2016, 0, 2, 20)],
  ]);
  await expect(spansOf(list, 'time,a\n2016-01-13,1')).rejects.toThrow('--date-order');
});

test('times with no zone beside data with one are warned of', async () => {
  const { timeline, close } = await openTable(streamOf('time,a\n2024-01-31T10:00+02:00,1'));
  close();
  const warnings = [];
  const onWarning = warning => warnings.push(warning);
  await readIntervals(streamOf('start,end\n2024-01-31 10:00,2024-01-31 11:00'), { timeline, onWarning });
  expect(warnings).toEqual([expect.stringContaining('UTC is assumed')]);
});

test("numbers with fractions are a spreadsheet's days", async () => {
  expect(await spansOf('start,end\n42626.9583333333,42629')).toEqual([
    'time',
    [Date.UTC(2016, 8, 13, 23), Date.UTC(2016, 8, 16)],
  ]);
});

test('an end that is a bare date includes its whole day', async () => {
  expect(await spansOf('from,to\n2024-01-30,2024-01-31')).toEqual([
    'time',
    [Date.UTC(2024, 0, 30), Date.UTC(2024, 1, 1) - 1],
  ]);
});

test("numbers are on the scale of the data's elapsed time, unless they are called rows", async () => {
  const data = 'time (min),a\n0,1\n3,1';
  expect(await spansOf('start,end\n1,2', data)).toEqual(['time', [60_000, 120_000]]);
  expect(await spansOf('first row,last row\n1,2', data)).toEqual(['row', [1, 2]]);
});

test.each([
  ['start,end\n1.5,3', '"1.5" is not a row number'],
  ['start,end\n9,5', 'line 2: the interval ends before it starts'],
  ['start,end\n1,2\n3,', 'line 3, column "end": "" is not a row number'],
  ['start,end\n1,2\n3', 'line 3: there is 1 cell'],
  ['a,b,c\n1,2,3', 'it needs the columns "start" and "end"'],
  ['Monday to Friday', 'it needs the columns "start" and "end"'],
])('%j is refused', async (list, message) => {
  await expect(spansOf(list)).rejects.toThrow(message);
});
