import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import type { TestContext } from 'vitest';
import { findProgram, needProgram } from './needs.js';

/** Without these, Chromium calls home at every start. */
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the installed Chromium, or the browser at `CHROMIUM_PATH`. Skips the test without one. */
export function launchChromium(context: TestContext): Promise<Browser> {
  const other = findProgram('chromium-browser') ?? findProgram('google-chrome');
  const executablePath =
    process.env.CHROMIUM_PATH ?? findProgram('chromium') ?? other ?? needProgram(context, 'chromium');
  return chromium.launch({ executablePath, args: QUIET });
}

export interface WatchedPage {
  readonly page: Page;
  /** Uncaught errors, and errors and warnings on the console. */
  readonly problems: string[];
  /** The address of every request, the page's own included. */
  readonly requests: string[];
}

/** A new page, with a record of what it complains of and what it asks for. */
export async function watchedPage(browser: Browser, options: BrowserContextOptions = {}): Promise<WatchedPage> {
  const page = await browser.newPage(options);
  const [problems, requests]: string[][] = [[], []];
  page.on('pageerror', error => problems.push(error.stack ?? error.message));
  page.on('console', message => {
    if (['error', 'warning'].includes(message.type())) problems.push(message.text());
  });
  page.on('request', request => requests.push(request.url()));
  return { page, problems, requests };
}
