import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { builtInScenario, Random } from 'residua';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium, watchedPage } from './support/browser.js';
import { bin, needData, root } from './support/needs.js';
import { node } from './support/run.js';

const HOSTILE = '</script><b>x';
const folder = mkdtempSync(join(tmpdir(), 'residua report '));
const residua = line => node([bin, ...line.split(' ')], folder);
let browser;

/** Three channels that follow one flow, a row a minute. The second is biased in `attacks`, counted from 0. */
function writeTable(name, rows, attacks = []) {
  const random = new Random(rows);
  const lines = Array.from({ length: rows }, (_, k) => {
    const [flow, attacked] = [random.gaussian(), attacks.some(([from, to]) => k >= from && k < to)];
    const y = [1, 2, -1].map((gain, i) => gain * flow + 0.05 * random.gaussian() + (i === 1 && attacked ? 9 : 0));
    return [new Date(Date.UTC(2024, 0, 1, 0, k)).toISOString(), ...y.map(value => value.toFixed(3)), Number(attacked)];
  });
  writeFileSync(join(folder, name), [`time,flow,${HOSTILE},<!--level,attack`, ...lines].join('\n'));
}

beforeAll(async () => {
  writeTable('healthy.csv', 2000);
  writeTable('today.csv', 1500, [[900, 960]]);
  await residua('fit healthy.csv -o model.json --ignore attack');
});
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** Runs a command and opens its report. The test fails if the page complains, or asks for anything but itself. */
async function open(context, line, options = {}) {
  browser ??= await launchChromium(context);
  const output = await node([bin, ...(Array.isArray(line) ? line : line.split(' ')), '--report', 'out.html'], folder);
  const { page, problems, requests } = await watchedPage(browser, options);
  const url = pathToFileURL(join(folder, 'out.html')).href;
  context.onTestFinished(async () => {
    await page.close();
    expect({ problems, requests }).toEqual({ problems: [], requests: [url] });
  });
  await page.goto(url);
  await settle(page);
  return { page, output, texts: selector => page.locator(selector).allTextContents() };
}

/** Waits until the plots have taken their widths. */
const settle = page =>
  page.waitForFunction(() =>
    [...document.querySelectorAll('.plot')].every(plot => plot.clientWidth === plot.firstChild.clientWidth),
  );

const shown = page => page.locator('.shown').evaluate(({ dataset }) => [Number(dataset.from), Number(dataset.to)]);

/** Where the alarms are really drawn on each time plot: their first and last pixel, as shares of its width. */
const alarmsDrawn = page =>
  page.locator('.plots figure:not(.lanes) .uplot').evaluateAll(plots =>
    plots.map(plot => {
      const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = plot.querySelector('.u-over');
      const context = new OffscreenCanvas(offsetWidth, 1).getContext('2d');
      context.drawImage(plot.querySelector('canvas'), -offsetLeft, -(offsetTop + offsetHeight + 2));
      const { data } = context.getImageData(0, 0, offsetWidth, 1);
      const lit = Array.from({ length: offsetWidth }, (_, x) => data[4 * x] > 200 && data[4 * x + 2] < 80);
      return [lit.indexOf(true), lit.lastIndexOf(true)].map(x => x / offsetWidth);
    }),
  );

test('the tank opens with the answer, and every plot zooms by a click, a drag and the buttons', async context => {
  const { page, output, texts } = await open(context, 'simulate drained-tank --format json');
  const { incidents, detectors } = JSON.parse(output);
  const start = incidents[0].start.k;
  expect(await page.textContent('h1')).toMatch(new RegExp(`^${incidents.length} incident.* ${start} s.*level sensor`));
  expect(await texts('.card b')).toEqual(['Missed the attack', `Caught it after ${detectors[1].meanDelay} s`]);

  async function expectDrawnInView() {
    const [from, to] = await shown(page);
    const drawn = await alarmsDrawn(page);
    expect(drawn).toHaveLength(6);
    for (const [first] of drawn) expect(first).toBeCloseTo((start - from) / (to + 1 - from), 2);
    return [from, to];
  }
  expect(await expectDrawnInView()).toEqual([0, 999]);
  await page.click('.incident');
  await settle(page);
  expect((await expectDrawnInView())[0]).toBeGreaterThan(start - 150);

  const plot = page.locator('.channel .u-over').first();
  await plot.dblclick();
  await settle(page);
  expect(await expectDrawnInView()).toEqual([0, 999]);
  const { width } = await plot.boundingBox();
  await plot.dragTo(plot, { sourcePosition: { x: 0.6 * width, y: 30 }, targetPosition: { x: 0.9 * width, y: 30 } });
  const [from, to] = await expectDrawnInView();
  expect(Math.abs(from - 600) + Math.abs(to - 900)).toBeLessThan(6);
  await page.getByLabel('Zoom out').click();
  expect((await expectDrawnInView())[0]).toBeLessThan(from - 100);
});

test('the cursor reads out what was simulated, on every plot at once', async context => {
  const { page, output, texts } = await open(context, 'simulate production-line --format ndjson');
  const plot = page.locator('.score .u-over').first();
  await plot.hover({ position: { x: (150.5 / 200) * (await plot.boundingBox()).width, y: 30 } });
  const { y, truth } = JSON.parse(output.split('\n')[150]);
  expect(await page.textContent('.shown')).toBe('part 150');
  expect((await texts('h3')).slice(0, 3)).toEqual([
    'Evidence against each stage',
    'Score: above 1 is an alarm',
    'stage 2 sensor 1',
  ]);
  const [reading, , honest] = (await texts('.channel output')).map(Number);
  expect([reading, honest]).toEqual([y[10], truth.y[10]].map(value => Number(value.toPrecision(4))));

  await page.fill('input', 'STAGE 3 sensor 4');
  expect(await texts('.channel h3')).toEqual(['stage 3 sensor 4']);
});

test('a column named like markup shows as that text, first among the suspects', async context => {
  const { page, texts } = await open(context, 'detect model.json today.csv');
  expect(await page.textContent('h1')).toContain(`2024-01-01 15:00. Look at ${HOSTILE}`);
  expect((await texts('.channel h3'))[0]).toBe(HOSTILE);
  expect(await texts('.channel h3')).toContain('<!--level');
  expect(await texts('b')).not.toContain('x');
  expect(await page.locator('script').count()).toBe(2);
});

test('a log at the wrong rate is warned of beside the answer', async context => {
  const lines = readFileSync(join(folder, 'healthy.csv'), 'utf8').split('\n');
  writeFileSync(join(folder, 'slow.csv'), lines.filter((_, i) => i % 10 === 0).join('\n'));
  const { texts } = await open(context, 'detect model.json slow.csv');
  expect(await texts('header .warning')).toContainEqual(expect.stringMatching(/same rate/));
});

test('a long log is drawn in buckets, and an incident in it row by row', async context => {
  writeTable('long.csv', 70_000, [[51_234, 51_235]]);
  const { page, texts } = await open(context, 'detect model.json long.csv');
  expect((await texts('.channel .grain'))[0]).toMatch(/lowest to highest of each \d+ rows/);
  await page.locator('.incident').first().click();
  const [from, to] = await shown(page);
  expect([from < 51_234, to > 51_234, to - from < 300]).toEqual([true, true, true]);
  expect([(await texts('.channel h3'))[0], (await texts('.channel .grain'))[0]]).toEqual([HOSTILE, '']);
});

test('evaluate pools files, and its matrix holds the counts that it prints', async context => {
  const line = 'evaluate model.json today.csv today.csv --label attack --rows 401: --format json';
  const { page, output, texts } = await open(context, line);
  const { truePositives, falseNegatives, falsePositives, trueNegatives } = JSON.parse(output);
  const counts = (await texts('.matrix td')).map(text => Number.parseInt(text.replace(',', ''), 10));
  expect(counts).toEqual([truePositives, falseNegatives, falsePositives, trueNegatives]);
  expect(await page.locator('.incident:has(.attacked)[title^="rows 901 to"]').count()).toBe(2);
});

test('BATADAL reads on a phone, in either theme', async context => {
  const data = name => join(needData(context, 'batadal'), name);
  await node([bin, 'fit', data('BATADAL_dataset03.csv'), '-o', 'batadal.json', '--ignore', 'ATT_FLAG'], folder);
  const line = ['evaluate', 'batadal.json', data('BATADAL_dataset04.csv'), '--intervals', data('attacks.csv')];
  const { page, texts } = await open(context, line, { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  expect((await texts('.card b'))[0]).toMatch(/^\d of 7$/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  const colours = () =>
    page.evaluate(() => [getComputedStyle(document.body).color, document.querySelector('canvas').toDataURL()]);
  const dark = await colours();
  await page.getByText('Light theme').click();
  expect((await colours()).map((colour, i) => colour === dark[i])).toEqual([false, false]);
  await page.locator('.incident').first().click();
  expect((await page.locator('.lanes').boundingBox()).y).toBeLessThan(150);
});

test('the published replay shows a way out of both sets, and a log of it can be judged by its scenario', async context => {
  const { output, texts } = await open(context, 'simulate tank-replay --format csv');
  expect(await texts('.chart h3')).toEqual(['The residual leaves its set', 'The watermark leaves its set']);
  const [{ figures }] = JSON.parse((await texts('#report'))[0]).sections;
  for (const { series } of figures) {
    const [corners, [end]] = ['region', 'ring'].map(style => series.find(one => one.style === style).points);
    const rightOf = (a, b) => (b.x - a.x) * (end.y - a.y) < (b.y - a.y) * (end.x - a.x);
    expect(corners.some((corner, i) => rightOf(corners.at(i - 1), corner))).toBe(true);
  }
  writeFileSync(join(folder, 'tank.json'), JSON.stringify(builtInScenario('tank-replay')));
  writeFileSync(join(folder, 'tank.csv'), output);
  const judged = await open(context, 'evaluate tank.json tank.csv --label attacked');
  expect(await judged.texts('.score .key')).toEqual(['residual set test', 'watermark test']);
  expect((await judged.texts('.card b'))[0]).toBe('1 of 1');
});

test('a study of the line draws run length against SNR, and the confusion that it counted', async context => {
  const sweeps = '--sweep plant.attacks[0].stage=1,2 --sweep plant.attacks[0].snr=1,4';
  const { output, texts } = await open(context, `simulate production-line --runs 10 ${sweeps} --format json`);
  expect((await texts('h2')).slice(0, 2)).toEqual(['Run length against SNR', 'Confusion matrix']);
  const pairs = JSON.parse(output).cells.flatMap(cell => cell.detectors[0].confusion);
  const count = some => some.reduce((sum, { runs }) => sum + runs, 0);
  const row = pairs.filter(({ attacked }) => attacked === 2);
  const right = Math.round((100 * count(row.filter(({ named }) => named === 2))) / count(row));
  const column = (await texts('.matrix:first-child thead th')).indexOf('stage 2');
  expect((await texts('.matrix:first-child tbody tr:last-child > *'))[column]).toBe(`${right}%`);
});

test('a study of the watermark draws cost against delay', async context => {
  const { texts } = await open(context, 'simulate tank-replay --runs 2 --sweep watermark.M=1.1,1.4');
  expect((await texts('h2')).slice(0, 2)).toEqual(['Cost against delay', 'Run length against M']);
});

test('a study of one setting compares the detectors, and does not hide the runs that one missed', async context => {
  const { page, texts } = await open(context, 'simulate drained-tank --runs 2');
  expect(await page.textContent('h1')).toMatch(/^watermark test leads: it caught 2 of 2/);
  expect(await texts('.card b')).toEqual(['Caught 0%', 'Caught 100%']);
  expect((await texts('tbody tr:first-child td'))[1]).toMatch(/^≥ 300/);
});

test.each([
  ['detect model.json today.csv --report today.csv', /also an input/],
  ['evaluate model.json today.csv --label attack --report model.json', /also an input/],
  ['simulate drained-tank --report nowhere/out.html', /nowhere/],
  ['simulate drained-tank --study --report -', /name of a file/],
  ['detect model.json absent.csv --report never.html', /absent\.csv/],
])('%s is refused before any work, and writes nothing', (line, message) => {
  const before = readdirSync(folder);
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...line.split(' ')], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(readdirSync(folder)).toEqual(before);
});

test('npm start tells the replay story and writes its report, from any folder and in a path with spaces', async () => {
  const checkout = join(folder, 'a checkout');
  cpSync(join(root, 'scripts'), join(checkout, 'scripts'), { recursive: true });
  symlinkSync(join(root, 'dist'), join(checkout, 'dist'), 'junction');
  const output = await node([join(checkout, 'scripts', 'start.mjs')], tmpdir());
  expect(output).toMatch(/passive test: +missed.*watermark test: +caught.*Try next/s);
  const report = new URL(/file:\S+/.exec(output)[0]);
  expect(existsSync(report) && readFileSync(report, 'utf8')).toContain('A tank is drained');
});
