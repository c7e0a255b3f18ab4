import { PassThrough, Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openTable } from './open-table.js';
import { read } from './read-text.fixture.js';

const N = Number.NaN;
const CLEAN = [
  [1.5, 20],
  [2.5, 30],
];

describe('reads like the clean file', () => {
  test.each([
    ['a separator declared for Excel', 'sep=;\na;b\n1.5;20\n2.5;30'],
    ['details of the export above a narrow table', 'Site,Plant 1\nRows,2\na,b\n1.5,20\n2.5,30'],
    ['a title padded with separators', 'Export;\n2024;\n;\na;b\n1,5;20\n2,5;30'],
    ['a header in a comment', '# logger 3\n# a b\n1.5 20\n2.5 30'],
    ['units that are dashes', 'a,b\n-,-\n1.5,20\n2.5,30'],
    ['units in brackets', 'a,b\n[furlong],[firkin]\n1.5,20\n2.5,30'],
    ['comments among the rows', 'a,b\n1.5,20\n# restarted, 5" valve\n2.5,30'],
    ['a unit after each number', 'a,b\n1.5 bar,20 °C\n2.5 bar,30 °C'],
    ['a Markdown fence', '```csv\na,b\n1.5,20\n2.5,30\n```\n'],
    ['two files joined', 'a,b\n1.5,20\n\ufeffa,b\n2.5,30'],
    ['a separator at the end of each line', 'a;b;\n1.5;20;\n2.5;30;\n;;\n'],
    ['a separator at the end of the rows only', 'a,b\n1.5,20,\n2.5,30,'],
    ['a footer', 'a,b\n1.5,20\n2.5,30\nTotal,50\n(2 rows)'],
    ['a remark below the data, padded with separators', 'a;b\n1.5;20\n2.5;30\nExported by Kim;'],
    ['a last line of NDJSON that was cut short', '{"a":1.5,"b":20}\n{"a":2.5,"b":30}\n{"a":3'],
    ['a last line that was cut short', 'a,b\n1.5,20\n2.5,30\n3.'],
    ['UTF-16 with no mark', Buffer.from('a,b\n1.5,20\n2.5,30', 'utf16le')],
    ['NDJSON with keys in any order', '{"a":1.5,"b":20}\n{"b":"30","a":2.5}'],
    ['a JSON array with an object a line', '[\n{"a":1.5,"b":20},\n{"a":2.5,"b":30}\n]'],
  ])('%s', async (_, content) => {
    expect(await read(content)).toMatchObject({ columns: ['a', 'b'], y: CLEAN });
  });

  test.each([
    ['a quoted name that spans lines', '"Flow\n(m3/h)",b\n1.5,20\n2.5,30', ['Flow (m3/h)', 'b']],
    ['an inch mark in a bare name', 'Pipe 5" flow,b\n1.5,20\n2.5,30', ['Pipe 5" flow', 'b']],
    ['the names that pandas numbers', '0,1\n1.5,20.0\n2.5,30.0', ['0', '1']],
    ['names that look like numbers with units', '10 m,50 m\n1.5,20\n2.5,30', ['10 m', '50 m']],
    ['no header', '1.5,20\n2.5,30', ['column 1', 'column 2']],
    ['arrays of JSON', '[1.5,20]\n[2.5,30]', ['column 1', 'column 2']],
    ['nested JSON', '{"p":{"a":1.5},"y":[20]}\n{"p":{"a":2.5},"y":[30]}', ['p.a', 'y.0']],
    ['groups above the names', 'time,Pump,\ntime,a,b\n10:00,1.5,20\n10:01,2.5,30', ['a', 'b']],
    ['numbers as names', 'time,101,102\n10:00,1.5,20\n10:01,2.5,30', ['101', '102']],
    ['spaces that also split the time', 'time a b\n2024-01-31 10:00 1.5 20\n2024-01-31 10:01 2.5 30', ['a', 'b']],
  ])('%s', async (_, content, columns) => {
    expect(await read(content)).toMatchObject({ columns, y: CLEAN });
  });

  test('a row whose first cell of text begins like a comment is a row', async () => {
    expect((await read('unit,a\nx,1\n# 5,2\nx,3', { columns: ['a'] })).y.flat()).toEqual([1, 2, 3]);
  });

  test('a single column with decimal commas', async () => {
    expect((await read('flow\n1,5\n2,5')).y).toEqual([[1.5], [2.5]]);
    expect((await read('a,b\n1,5\n2,5')).y).toEqual([
      [1, 5],
      [2, 5],
    ]);
  });
});

describe('missing values', () => {
  test("a historian's markers are missing values, and are counted", async () => {
    const markers = ['', 'NaN', 'Bad', 'N/A', '#N/A', 'I/O Timeout', 'null', '#DIV/0!', 'inf', '1e999'];
    const { y, warnings } = await read(`a,b\n${markers.map(marker => `${marker},1`).join('\n')}\n2,Bad Input`);
    expect(y).toEqual([...markers.map(() => [N, 1]), [2, N]]);
    expect(warnings).toEqual(['pump.csv: 11 missing values: 10 in "a", 1 in "b".']);
  });

  test('a first row with nothing but markers is a row', async () => {
    expect((await read('a,b\nBad,Bad\n1,2')).y).toEqual([
      [N, N],
      [1, 2],
    ]);
    expect((await read('a,b,c\n1,,\n1,2,3\n1,2,3')).y).toHaveLength(3);
  });

  test('the user may name more markers, and a number is matched by its value', async () => {
    const { y } = await read('a\n1\n-9999.0\nKaputt\n2', { missing: ['-9999', 'kaputt'] });
    expect(y.flat()).toEqual([1, N, N, 2]);
  });

  test("Python's bare NaN and an absent key are missing in NDJSON", async () => {
    expect((await read('{"a": 1, "b": NaN}\n{"b": true}\n{}')).y).toEqual([
      [1, N],
      [N, 1],
      [N, N],
    ]);
  });

  test('a column of text is left unread, even if it begins far down', async () => {
    const { y, warnings } = await read(`a,remark\n${'1,\n'.repeat(500)}2,"valve, replaced"\n3`);
    expect(y.slice(-2)).toEqual([
      [2, N],
      [3, N],
    ]);
    expect(warnings).toEqual(['pump.csv: not read, for holding text rather than numbers: "remark".']);
  });
});

describe('columns', () => {
  test('are matched whatever their order, case and spacing', async () => {
    const { y } = await read('note, FLOW rate ,l-t1\nx,1,2', { columns: ['L_T1', 'Flow_Rate'] });
    expect(y).toEqual([[2, 1]]);
  });

  test('an exact name wins over a like one', async () => {
    expect((await read('p,P\n1,2', { columns: ['P', 'p'] })).y).toEqual([[2, 1]]);
  });

  test('are matched by position without a header, with or without those that are not read', async () => {
    const options = { columns: ['a', 'c'], layout: ['a', 'b', 'c'] };
    expect((await read('2024-01-31,1,2,3', options)).y).toEqual([[1, 3]]);
    expect((await read('1 3', options)).y).toEqual([[1, 3]]);
    expect((await read('1 2 3 4', { ...options, columns: ['a', '4'] })).y).toEqual([[1, 4]]);
    await expect(read('1 2 3 4', options)).rejects.toThrow('there are 4 columns of readings where 3 are expected');
  });

  test('that are ignored may hold anything', async () => {
    expect((await read('a,b\n1,2\n1,2\n1,x!', { ignore: ['B'] })).y.at(-1)).toEqual([1, N]);
  });
});

test('a range of rows keeps their numbers, and nothing past it is read', async () => {
  const { rows } = await read('a\n10\n\n20\n30\n40\n50\nwrong\n60', { rows: { from: 2, to: 3 } });
  expect(rows).toEqual([
    { row: 2, k: 1, t: null, y: [20] },
    { row: 3, k: 2, t: null, y: [30] },
  ]);
});

test.each([
  ['a,Flow\n1,2\n\n3,"12,5,1"', {}, 'INVALID_TABLE', 'pump.csv, line 4, column "Flow": "12,5,1" is not a number.'],
  ['a,b\nabout 1,2\n1,2\n1,2', {}, 'INVALID_TABLE', 'line 2, column "a": "about 1" is not a number'],
  ['"a\nx",b\n1,2\n1,0x10\n1,2', {}, 'INVALID_TABLE', 'line 4, column "b": "0x10"'],
  ['a,b\n1,2\n3\n4,5', {}, 'INVALID_TABLE', 'line 3: there is 1 cell where the table has 2 columns'],
  ['a,b\n1,2\n1,2\n3,4,5', {}, 'INVALID_TABLE', 'line 4: there are 3 cells'],
  ['a,b\n1,2\nTotal,2\n4,5', {}, 'INVALID_TABLE', 'line 3: a summary stands among the rows'],
  ['a,b\n1,2\n"3,4\n5,6', {}, 'INVALID_TABLE', 'line 3: a quote opens here and is never closed'],
  ['a,b\n1,2\nb,a\n1,2\n1,2', {}, 'INVALID_TABLE', 'line 3, column "a": "b" is not a number'],
  ['a;b\n1.5;2.5\n1,5;2.5', {}, 'INVALID_TABLE', '"1,5" has a decimal comma'],
  ['a\tb\n1,234\t5,678', {}, 'AMBIGUOUS_TABLE', '--decimal comma or --decimal point'],
  ['a,b\n1,5,2,5\n1,6,2,6', {}, 'AMBIGUOUS_TABLE', 'Decimal commas need quotes'],
  ['Flow rate Tank level\n1 2\n3 4', {}, 'AMBIGUOUS_TABLE', 'Names with spaces in them need quotes'],
  ['a,a\n1,2', {}, 'AMBIGUOUS_TABLE', 'columns 1 and 2 are both named "a"'],
  ['Flow,FLOW\n1,2', { columns: ['flow'] }, 'AMBIGUOUS_TABLE', '"flow" could be any of "Flow", "FLOW"'],
  ['Flw,b\n1,2', { columns: ['Flow', 'b'] }, 'MISSING_COLUMN', 'there is no column "Flow". The nearest is "Flw".'],
  ['a,b\n1,2', { ignore: ['c'] }, 'MISSING_COLUMN', 'there is no column "c"'],
  ['a,b\n1,2', { rows: { from: 5 } }, 'TOO_FEW_ROWS', 'row 5 was asked for, but the last is row 1'],
  ['a,b\n', {}, 'TOO_FEW_ROWS', 'there are no rows of data'],
  ['\n \n', {}, 'TOO_FEW_ROWS', 'it is empty'],
  ['{\n  "a": 1\n}', {}, 'INVALID_TABLE', 'NDJSON has one object on each line'],
  ['PK\x03\x04 and more', {}, 'INVALID_TABLE', 'save the sheet as CSV'],
  [gzipSync('a,b\n1,2\n'.repeat(9)).subarray(0, 25), {}, 'INVALID_TABLE', 'the gzip data are damaged or cut short'],
  ['time,pump 1,pump 2\n', {}, 'TOO_FEW_ROWS', 'there are no rows of data'],
  ['a,b\n1,2', { seperator: ',' }, 'INVALID_OPTION', 'The nearest is "separator"'],
  ['a,b\n1,2', { encoding: 'klingon' }, 'INVALID_OPTION', 'encoding is "klingon"'],
])('%j is refused with its cause and place', async (content, options, code, message) => {
  await expect(read(content, options)).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
});

test('each flag settles what it is named for', async () => {
  expect((await read('a\tb\n1,234\t5,678', { decimal: 'comma' })).y).toEqual([[1.234, 5.678]]);
  expect((await read('a\tb\n1,234\t5,678', { decimal: 'point' })).y).toEqual([[1234, 5678]]);
  expect((await read('a,a\n1,2', { header: 0 })).columns).toEqual(['column 1', 'column 2']);
  expect(await read('7,8\n1,2', { header: 1 })).toMatchObject({ columns: ['7', '8'], y: [[1, 2]] });
  expect((await read('a~b\n1~2', { separator: '~' })).y).toEqual([[1, 2]]);
  expect((await read(Buffer.from('\xcf\xee\xf2\xee\xea\n1', 'latin1'), { encoding: 'windows-1251' })).columns).toEqual([
    'Поток',
  ]);
});

describe('an endless source', () => {
  function endless(first: string, repeated: string) {
    const source = { characters: 0 };
    async function* pieces() {
      yield first;
      for (;;) {
        source.characters += repeated.length;
        yield repeated;
      }
    }
    return { source, stream: Readable.from(pieces()) };
  }
  const drain = async stream => {
    for await (const _ of (await openTable(stream)).batches());
  };

  test.each([
    ['line', 'a,b\n', '1'.repeat(60_000), 'longer than the limit'],
    ['quoted cell', 'a,b\n1,2\n"', '1,2\n'.repeat(15_000), 'never closed'],
    ['title', '', 'nothing but prose\n'.repeat(4000), 'no rows of numbers'],
    ['footer', 'a,b\n1,2\n1,2\n', 'the end\n'.repeat(8000), 'line 4'],
    ['row of columns', '', `${'1,'.repeat(20_000)}\n`, 'more columns than the limit'],
  ])('with an endless %s is refused within a few megabytes, and closed', async (_, first, repeated, message) => {
    const { source, stream } = endless(first, repeated);
    await expect(drain(stream)).rejects.toThrow(message);
    expect(source.characters).toBeLessThan(4e6);
    expect(stream.destroyed).toBe(true);
  });

  test('is read no faster than its rows are taken', async () => {
    const { source, stream } = endless('a,b\n', '1,2\n'.repeat(1000));
    let rows = 0;
    for await (const batch of (await openTable(stream)).batches()) {
      rows += batch.length;
      await new Promise(resolve => setImmediate(resolve));
      if (rows >= 50_000) break;
    }
    expect(source.characters / 4).toBeLessThan(rows + 40_000);
    expect(stream.destroyed).toBe(true);
  });

  test('that pauses is judged on the lines so far', async () => {
    const live = new PassThrough();
    live.write(`a,b\n${'1,2\n'.repeat(12)}`);
    const batches = (await openTable(live)).batches()[Symbol.asyncIterator]();
    expect((await batches.next()).value).toHaveLength(12);
    live.end('3,4\n');
    expect((await batches.next()).value).toMatchObject([{ row: 13, y: [3, 4] }]);
  });
});

test('a column whose numbers all carry one unit is read, and a warning names the unit', async () => {
  const { y, warnings } = await read('time;a;b;c\n10:00:00;72,1 °C;45%;1,5 m3/h\n10:00:01;-3,5 °C;;Bad');
  expect(y).toEqual([
    [72.1, 45, 1.5],
    [-3.5, N, N],
  ]);
  expect(warnings[0]).toContain('"a" in "°C", "b" in "%"');
});

test('a unit that changes is never read as the same number', async () => {
  const rows = (count: number) => `time,a,b\n${'10:00:00,900 kW,1\n'.repeat(count)}10:00:01,1.1 MW,2`;
  expect((await read(rows(2))).warnings.join()).toContain('"a". Export the numbers of a column in one unit');
  await expect(read(rows(2), { columns: ['a'] })).rejects.toThrow('in one unit');
  await expect(read(rows(9000))).rejects.toThrow('line 9002, column "a": "1.1 MW" is not a number. Export');
});

test("Excel's sep= line needs no warning", async () => {
  expect((await read('sep=;\na;b\n1;2\n3;4')).warnings).toEqual([]);
});
