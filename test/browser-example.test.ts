import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium, watchedPage } from './support/browser.js';
import { node } from './support/run.js';

/** In cm. With its pumps off, tank 1 falls to this from 12 cm in a minute. */
const DRAINED = 1;

let folder;
let browser;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'residua page '));
  await node([join('examples', 'browser', 'build.mjs'), join(folder, 'tank.html')]);
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** The page on a stopped clock, so that the machine's load changes nothing. It must stay quiet and offline. */
async function open(context, options = {}) {
  browser ??= await launchChromium(context);
  const { page, problems, requests } = await watchedPage(browser, options);
  const url = pathToFileURL(join(folder, 'tank.html')).href;
  context.onTestFinished(async () => {
    await page.close();
    expect({ problems, requests }).toEqual({ problems: [], requests: [url] });
  });
  page.setDefaultTimeout(100_000);
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(3_600_000);
  await page.goto(url);

  const cm = async selector => Number((await page.locator(selector).first().textContent()).match(/[\d.]+/)[0]);
  const tank = {
    page,
    press: name => page.getByRole('button', { name }).click(),
    watermark: page.getByRole('checkbox', { name: 'Watermark' }),
    headline: () => page.getByRole('status').textContent(),
    levels: async () => ({ real: await cm('.tank .real'), shown: await cm('.tank .shown') }),
    /** Lets so many of the plant's seconds pass. */
    wait: seconds => page.clock.runFor(100 * seconds),
  };
  await tank.wait(5);
  return tank;
}

test('a healthy tank shows its true level and raises no alarm, however the watermark is switched', async context => {
  const { watermark, wait, headline, levels } = await open(context);
  for (const on of [true, false, true]) {
    await watermark.setChecked(on);
    await wait(20);
  }
  const { real, shown } = await levels();
  expect(await headline()).toBe('No attack, no alarm');
  expect(Math.abs(real - 12.3)).toBeLessThan(1.5);
  expect(Math.abs(real - shown)).toBeLessThan(0.2);
});

test('a biased sensor raises an alarm, which stands until a reset', async context => {
  const { press, wait, headline, levels } = await open(context);
  await press('Bias');
  await wait(30);
  const { real, shown } = await levels();
  expect(await headline()).toBe('ALARM: the model check caught it at once');
  expect(Math.abs(shown - real - 2)).toBeLessThan(0.2);

  await press('Reset');
  await wait(5);
  expect(await headline()).toBe('No attack, no alarm');
});

test('a drifting sensor moves away from the true level', async context => {
  const { press, wait, levels } = await open(context);
  await press('Drift');
  await wait(50);
  const { real, shown } = await levels();
  expect(Math.abs(shown - real - 1)).toBeLessThan(0.2);
});

test('a replay drains the tank unseen, until the watermark is switched on', async context => {
  const { press, watermark, wait, headline, levels } = await open(context);
  await press('Replay');
  await wait(100);
  const { real, shown } = await levels();
  expect(await headline()).toBe('Under attack, and no alarm');
  expect(real).toBeLessThan(DRAINED);
  expect(shown).toBeGreaterThan(11);

  // The key is random, and so is the delay: about 20 s, and up to 72 s over 60 keys. This allows 500 s.
  await watermark.check();
  for (let i = 0; i < 20 && !(await headline()).startsWith('ALARM'); i++) await wait(25);
  expect(await headline()).toMatch(/^ALARM: the watermark check caught it \d+ s after it was switched on$/);
});

test('with the watermark on from the start, a replay is caught before the tank is drained', async context => {
  const { page, press, watermark, wait, headline } = await open(context);
  await watermark.check();
  // After a reset the signal comes from the seed, so this run is always the same.
  await press('Reset');
  await wait(5);
  await press('Replay');
  await wait(70);
  expect(await headline()).toMatch(/^ALARM: the watermark check caught it after \d+ s$/);
  expect(Number((await page.locator('#status').textContent()).match(/then held ([\d.]+) cm/)[1])).toBeGreaterThan(
    DRAINED,
  );
});

test('the page fits a phone, and its policy lets only its own script run', async context => {
  const { page } = await open(context, { viewport: { width: 340, height: 700 }, colorScheme: 'dark' });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
  expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^' ]+';/);
});
