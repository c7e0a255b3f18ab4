import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { judge, lift, perPlant } from 'residua';
import { afterAll, expect, test } from 'vitest';
import { liveGraph } from '../../live/live-graph.js';
import { startFleet } from './start-fleet.js';

const folder = mkdtempSync(join(tmpdir(), 'residua-state-'));
afterAll(() => rmSync(folder, { recursive: true }));

const total = lift({
  name: 'total',
  init: () => ({ sum: 0 }),
  step(state, frame: { y: number[] }) {
    state.sum += frame.y[0];
    return judge(frame, 'total', state.sum);
  },
});
const detection = { columns: ['a'], layout: ['a'], interval: 1000, falseAlarmRate: null, graph: total };
const sample = (second: number) => ({ plant: 'north', t: 1000 * second, y: [second], sequence: null });

async function open(path: string, printed = true) {
  const events = [];
  const graph = perPlant(liveGraph(detection, { lateness: 1000 }, { onDrop: drop => events.push(drop.reason) }));
  const observer = {
    next: event => events.push(event),
    error: error => events.push(error),
    flush: async () => printed,
  };
  return { events, fleet: await startFleet(graph, observer, path) };
}

test('a state file of format 1 resumes its session, its rows, its waiting sample and its open incident', async () => {
  // It was saved after seconds 1 to 3, of which the last still waits for any that come late.
  const path = join(folder, 'stored.json');
  copyFileSync(new URL('fixtures/state.json', import.meta.url), path);
  const { events, fleet } = await open(path);
  for (const second of [2, 4]) fleet.next(sample(second));
  await fleet.close();
  expect(fleet.clientId).toBe('residua0123456789abcdef');
  expect(events).toMatchObject(['duplicate', { type: 'verdict', plant: 'north', frame: { row: 3, score: 6 } }]);
});

test('a state is not saved past verdicts that could not be printed', async () => {
  const path = join(folder, 'unprinted.json');
  const { fleet } = await open(path, false);
  const before = readFileSync(path, 'utf8');
  fleet.next(sample(1));
  await fleet.close();
  expect(readFileSync(path, 'utf8')).toBe(before);
});

test.each([
  ['{"format":"residua-monitor"}', 'not a residua state file'],
  ['{"format":"residua-watch","version":2}', 'upgrade residua'],
  ['{"format":"residua-watch","version":1', 'cut short'],
])('the file %s is refused and left alone', async (content, cause) => {
  const path = join(folder, 'other.json');
  writeFileSync(path, content);
  await expect(open(path)).rejects.toThrow(cause);
  expect(readFileSync(path, 'utf8')).toBe(content);
});
