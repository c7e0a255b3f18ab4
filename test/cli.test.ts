import { spawn } from 'node:child_process';
import { linkSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { monitor } from 'residua';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { csv, NAMES, plantRows } from './cli/plant.js';
import { through } from './support/collect.js';
import { bin, needData, root } from './support/needs.js';

const folder = mkdtempSync(join(tmpdir(), 'residua cli '));
const HEADER = ['time', ...NAMES];
const attacked = plantRows(300, 2, [101, 150]);

function write(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return name;
}

const contentOf = (name: string) => readFileSync(join(folder, name), 'utf8');
const start = (args: string[], nodeArgs: string[] = []) =>
  spawn(process.execPath, [...nodeArgs, bin, ...args], { cwd: folder });

function finished(child): Promise<{ status: number; stdout: string; stderr: string }> {
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', text => {
      output[name] += text;
    });
  }
  // On a slow machine, progress is reported among the messages.
  const messages = () => output.stderr.replace(/^(Reading|Fitting|Judging) .*\n/gm, '');
  return new Promise(resolve =>
    child.on('close', status => resolve({ status, stdout: output.stdout, stderr: messages() })),
  );
}

function residua(command: string | string[], input: string | Uint8Array = '') {
  const child = start(typeof command === 'string' ? command.split(' ') : command);
  child.stdin.on('error', () => {}).end(input);
  return finished(child);
}

const linesOf = (text: string) => text.trimEnd().split('\n');

let fitted: Awaited<ReturnType<typeof residua>>;
let verdicts: { row: number; time: string; score: number | null; alarm: boolean; suspects: string[] }[];

beforeAll(async () => {
  const healthy = plantRows(1500, 1).map((row, k) => [...row, k, 'day shift', 0]);
  write('healthy.csv', csv([[...HEADER, 'batch', 'remark', 'anomaly'], ...healthy]));
  write(
    'attacked.csv',
    csv([[...HEADER, 'anomaly'], ...attacked.map((row, k) => [...row, k >= 100 && k < 150 ? 1 : 0])]),
  );
  fitted = await residua('fit healthy.csv -o model.json --ignore BATCH');
  verdicts = linesOf((await residua('detect model.json attacked.csv --format ndjson')).stdout).map(line =>
    JSON.parse(line),
  );
});
afterAll(() => rmSync(folder, { recursive: true }));

test('detect gives the same verdicts for one day whose date reads both ways, and shows the date as written', async () => {
  write('one-day.csv', csv([HEADER, ...attacked]).replaceAll('2024-01-31T', '09/03/2020 '));
  const { status, stdout, stderr } = await residua('detect model.json one-day.csv --format ndjson');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/09\/03\/2020 may have .* --date-order/)]);
  expect(linesOf(stdout).map(line => JSON.parse(line))).toEqual(
    verdicts.map(verdict => ({ ...verdict, time: verdict.time.replace('2024-01-31T', '09/03/2020 ') })),
  );
});

describe('fit', () => {
  test("reports each column's role, its figures and the false-alarm rate that it measured", () => {
    expect(fitted.status).toBe(0);
    for (const line of [
      /^time +time/m,
      /^Flow +sensor +9\d.*% +0\.1\d* +[\d.]+$/m,
      /^batch +ignored/m,
      /^remark +text/m,
      /^anomaly +label/m,
    ]) {
      expect(fitted.stdout).toMatch(line);
    }
    expect(fitted.stdout).toMatch(/1% asked for, [\d.]+% measured/);
    expect(JSON.parse(contentOf('model.json')).channels).toEqual(NAMES);
  });

  test('joins files whose columns differ in order and case, and takes a range, a rate and the moment limit', async () => {
    write(
      'more.csv',
      csv(
        [['time', 'flow', 'LEVEL', 'Pressure '], ...plantRows(900, 3)].map(row => row.toReversed()),
        ';',
      ),
    );
    const flags = '--ignore batch,anomaly --rows :700 --false-alarm-rate 2% --threshold moments';
    const { stdout } = await residua(`fit healthy.csv more.csv -o - ${flags}`);
    expect(JSON.parse(stdout)).toMatchObject({
      channels: NAMES,
      rows: 1400,
      falseAlarmRate: 0.02,
      threshold: 'moments',
    });
  });

  test('never writes over an input, under any name', async () => {
    const before = contentOf('healthy.csv');
    linkSync(join(folder, 'healthy.csv'), join(folder, 'alias.csv'));
    expect(await residua('fit healthy.csv -o alias.csv')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is also an input'),
    });
    expect(contentOf('healthy.csv')).toBe(before);
  });

  test('leaves an earlier model, and no other file, when it fails', async () => {
    write('earlier.json', 'earlier');
    const files = readdirSync(folder);
    expect((await residua('fit healthy.csv -o earlier.json --rows 1:3')).status).toBe(2);
    expect([contentOf('earlier.json'), readdirSync(folder)]).toEqual(['earlier', files]);
  });
});

describe('detect', () => {
  test("prints a line for every row, with the verdicts of the library's own operator", () => {
    const frames = attacked.map(([time, ...cells]) => ({ t: Date.parse(`${time}Z`), y: cells.map(Number) }));
    const expected = through(monitor(JSON.parse(contentOf('model.json'))), frames).map(
      ({ score, alarm, suspects }, k) => ({
        row: k + 1,
        time: attacked[k][0],
        score,
        alarm,
        suspects: suspects.map(suspect => NAMES[suspect]),
      }),
    );
    expect(verdicts).toEqual(expected);
  });

  test('tells of an incident with its suspect, its reading and its direction, and can fail on it', async () => {
    const { status, stdout } = await residua('detect model.json attacked.csv --rows 99: --fail-on-alarm');
    const [, reading, expected] =
      /^Incident 1: .*\(rows (?:99|10[01]) to 1[56]\d\).*\n +Flow +high +read (.*), expected (.*)$/m.exec(stdout) ?? [];
    expect(reading - expected, stdout).toBeGreaterThan(1);
    expect(stdout).toMatch(/incidents? in 202 rows/);
    expect(status).toBe(1);
  });

  test('reads gzipped standard input with no header and no times by position', async () => {
    const bare = gzipSync(
      csv(
        attacked.map(row => row.slice(1)),
        ' ',
      ),
    );
    const { stdout } = await residua('detect model.json - --format ndjson', bare);
    expect(linesOf(stdout).map(line => JSON.parse(line))).toEqual(
      verdicts.map(verdict => ({ ...verdict, time: null })),
    );
  });

  test('counts missing values in a warning, and does not score a row that has none left', async () => {
    const rows = attacked.slice(0, 20).with(9, [attacked[9][0], 'Bad', '', 'I/O Timeout']);
    const { status, stdout, stderr } = await residua('detect model.json - --format csv', csv([HEADER, ...rows]));
    expect(linesOf(stdout)[10]).toBe(`10,${attacked[9][0]},,false,`);
    expect([status, stderr]).toEqual([0, expect.stringContaining('warning: standard input: 3 missing values')]);
  });

  test('keeps names as text in a spreadsheet and in a terminal', async () => {
    const header = ['time', '=1+1', 'x\x1b[2J\u202e', 'Pressure'];
    const swapped = attacked.map(([time, flow, level, pressure], k) => [time, flow, k === 200 ? 99 : level, pressure]);
    write('odd.csv', csv([header, ...swapped]));
    const fit = await residua('fit - -o odd.json', csv([header, ...plantRows(800, 1)]));
    const [sheet, text] = await Promise.all(
      ['csv', 'text'].map(format => residua(`detect odd.json odd.csv --format ${format}`)),
    );
    expect(linesOf(sheet.stdout)[101]).toMatch(/,true,'=1\+1/);
    expect(text.stdout).toContain('x\\u001b[2J\\u202e');
    expect((fit.stdout + sheet.stdout + text.stdout).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  test('stops reading while nobody reads its output, and ends quietly when that reader leaves', async () => {
    const child = start(['detect', 'model.json', '-', '--format', 'ndjson']);
    const block = csv(plantRows(1000, 4).map(row => row.slice(1)));
    let blocks = 0;
    const feed = (error?: Error | null) => {
      if (!error && ++blocks < 2000) child.stdin.write(block, feed);
    };
    child.stdin.on('error', () => {}).write(csv([NAMES]), feed);
    await new Promise(resolve => child.stdout.once('readable', resolve));
    for (let before = -1; blocks > before; await new Promise(resolve => setTimeout(resolve, 500))) before = blocks;
    expect(blocks).toBeLessThan(200);

    child.stdout.destroy();
    expect(await finished(child)).toMatchObject({ status: 0, stderr: '' });
  });

  test('judges 300,000 rows within a heap that could not hold them', async () => {
    const block = csv(plantRows(10_000, 5).map(row => row.slice(1)));
    write('long.csv', csv([NAMES]) + block.repeat(30));
    const { status, stdout } = await finished(start(['detect', 'model.json', 'long.csv'], ['--max-old-space-size=24']));
    expect([status, linesOf(stdout).at(-1)]).toEqual([0, expect.stringContaining('in 300,000 rows')]);
  });
});

describe('evaluate', () => {
  test('counts as a tally of the verdicts does, from a label, from times and from row numbers', async () => {
    const tally = (alarm: boolean, attack: boolean) =>
      verdicts.filter(verdict => verdict.alarm === alarm && (verdict.row > 100 && verdict.row <= 150) === attack)
        .length;
    write('times.csv', 'start,end,what\n31/01/24 10:01:40,31/01/24 10:02:29,flow\n');
    write('rows.csv', 'start,end\n101,130\n110,120\n125,150\n');
    for (const truth of ['--label Anomaly', '--intervals times.csv', '--intervals rows.csv']) {
      const { stdout } = await residua(`evaluate model.json attacked.csv --format json ${truth}`);
      expect(JSON.parse(stdout)).toMatchObject({
        truePositives: tally(true, true),
        falsePositives: tally(true, false),
        trueNegatives: tally(false, false),
        falseNegatives: tally(false, true),
        events: 1,
        alwaysAlarming: { f1: 100 / 350, batadal: 0.75 },
      });
    }
  });

  test('pools files, reads labels that are words, and leaves out those that are unknown', async () => {
    const labels = attacked.map((row, k) => [...row, k < 10 ? -999 : k >= 100 && k < 150 ? 'Attack' : 'Normal']);
    write('words.csv', csv([[...HEADER, 'anomaly'], ...labels]));
    const { stdout, stderr } = await residua('evaluate model.json attacked.csv words.csv --label anomaly');
    expect(stdout).toContain('Scored 590 rows, with 100 rows in 2 events.');
    expect(stderr).toContain('missing or below 0: 10 rows');
  });

  test("finds BATADAL's seven attacks in its files as they are", async context => {
    const [healthy, data, attacks] = ['BATADAL_dataset03', 'BATADAL_dataset04', 'attacks'].map(name =>
      needData(context, `batadal/${name}.csv`),
    );
    await residua(['fit', healthy, '--rows', ':1500', '-o', 'town.json']);
    const { stdout } = await residua(['evaluate', 'town.json', data, '--intervals', attacks]);
    // The list's seven stretches last 50, 24, 60, 94, 60, 94 and 110 hours.
    expect(stdout).toContain('Scored 4,177 rows, with 492 rows in 7 events.');
  });
});

test.each([
  ['detect model.json lacking.csv --format csv', 'lacking.csv: there is no column "Level". The nearest is "Levl".'],
  ['detect model.json absent.csv', 'Cannot read absent.csv: there is no such file'],
  ['detect model.json .', 'it is a folder'],
  ['detect cut.json attacked.csv', 'cut.json: The file is damaged: it is cut short.'],
  ['detect newer.json attacked.csv', 'upgrade residua'],
  ['detect attacked.csv model.json', 'Are the files in the right order?'],
  ['detect - -', 'Only one input can be "-"'],
  ['detect model.json attacked.csv --rows 9:2', 'It must be first:last'],
  ['fit healthy.csv -o attacked.csv', 'is named like a table'],
  ['fit healthy.csv -o nowhere/model.json', 'Cannot write nowhere/model.json'],
  ['fit healthy.csv -o m.json --false-alarm-rate 5', 'It must lie above 0 and below 1'],
  ['evaluate model.json attacked.csv', '--label <column> or --intervals'],
  ['evaluate model.json attacked.csv --label flow', 'it would see the answers'],
])('residua %s gives one line and status 2', async (command, message) => {
  write('lacking.csv', csv([['time', 'Flow', 'Levl', 'Pressure'], ...attacked]));
  write('cut.json', contentOf('model.json').slice(0, 50));
  write('newer.json', JSON.stringify({ ...JSON.parse(contentOf('model.json')), version: 99 }));
  const { status, stdout, stderr } = await residua(command);
  expect({ status, stdout, lines: linesOf(stderr) }).toEqual({
    status: 2,
    stdout: '',
    lines: [expect.stringContaining(message)],
  });
});

test('--help and --version answer, and load no package but the argument parser', async () => {
  expect(await residua('--help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/fit.*detect.*evaluate/s) });
  expect((await residua('--version')).stdout.trim()).toBe(
    JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version,
  );

  const { inputs } = buildSync({
    entryPoints: [bin],
    absWorkingDir: root,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    metafile: true,
    write: false,
  }).metafile;
  const loaded = new Set(inputs['dist/node/bin.js'].imports.map(({ path }) => path));
  for (const path of loaded) {
    for (const { path: next, kind } of inputs[path]?.imports ?? []) if (kind === 'import-statement') loaded.add(next);
  }
  expect([...loaded].filter(path => !/^dist\/node\/|^node:/.test(path))).toEqual(['commander']);
  // The library is merged into the same folder, so only the size shows that it stays out.
  expect([...loaded].reduce((bytes, path) => bytes + (inputs[path]?.bytes ?? 0), 0)).toBeLessThan(50_000);
});

test('the manual names every flag that the help does', async () => {
  const manual = readFileSync(join(root, 'docs', 'command-line.md'), 'utf8');
  const helps = await Promise.all(['fit', 'detect', 'evaluate'].map(command => residua(`${command} --help`)));
  const flags = helps.flatMap(({ stdout }) => stdout.match(/--[a-z-]+/g) ?? []);
  expect(flags.filter(flag => !manual.includes(flag))).toEqual([]);
});
