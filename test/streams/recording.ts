import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fitMonitor, Random } from 'residua';
import { afterAll } from 'vitest';
import { bin } from '../support/needs.js';
import { type Started, start } from '../support/servers.js';

export const columns = ['level', 'Flow m3/h', 'pressure'];
const FIRST = Date.UTC(2024, 2, 1);

/** A tank's readings, one a second. The pressure is biased for ten rows from `faultAt`. */
export function record(rows: number, seed: number, faultAt = Number.POSITIVE_INFINITY) {
  const random = new Random(seed);
  let state = 0;
  return Array.from({ length: rows }, (_, k) => {
    state = 0.8 * state + random.gaussian();
    const bias = k >= faultAt && k < faultAt + 10 ? 5 : 0;
    const y = [10 + state, 4 - state, 2 * state + bias].map(value => value + 0.1 * random.gaussian());
    const time = new Date(FIRST + 1000 * k).toISOString().slice(0, 19);
    return { t: FIRST + 1000 * k, y, sample: { time, ...Object.fromEntries(columns.map((name, i) => [name, y[i]])) } };
  });
}

export function fitted(seed = 1) {
  const healthy = record(1500, seed);
  return fitMonitor({ columns, rows: healthy.map(({ y }) => y), times: healthy.map(({ t }) => t) });
}

export const parseLines = (text: string) =>
  text
    .split('\n')
    .slice(0, -1)
    .map(line => JSON.parse(line));
export const asLines = (values: readonly unknown[]) => values.map(value => `${JSON.stringify(value)}\n`).join('');

/** A folder with a fitted model in it, and a way to run the command line. Both are cleared after the file's tests. */
export function workbench() {
  const folder = mkdtempSync(join(tmpdir(), 'residua-live-'));
  const children: Started[] = [];
  afterAll(async () => {
    await Promise.all(children.map(child => child.stop()));
    rmSync(folder, { recursive: true, force: true });
  });

  function file(name: string, content?: string): string {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  }
  function residua(args: readonly string[], env?: NodeJS.ProcessEnv): Started {
    children.push(start(process.execPath, [bin, ...args], env));
    return children[children.length - 1];
  }
  async function finished(args: readonly string[], input: string | Buffer = '', env?: NodeJS.ProcessEnv) {
    const child = residua(args, env);
    child.process.stdin?.on('error', () => {}).end(input);
    return { status: await child.exited, stdout: child.stdout, stderr: child.stderr };
  }
  const model = file('model.json', JSON.stringify(fitted()));

  /** What `detect` prints for these rows as a CSV file. */
  async function detected(rows: ReturnType<typeof record>) {
    const table = [['time', ...columns], ...rows.map(({ sample }) => Object.values(sample))].join('\n');
    return parseLines((await finished(['detect', model, file('data.csv', table), '--format', 'ndjson'])).stdout);
  }
  return { file, residua, finished, model, detected };
}
