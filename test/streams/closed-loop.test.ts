import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/needs.js';
import { start } from '../support/servers.js';

test('in a loop closed over MQTT between two processes, the first alarm comes during the replay', async () => {
  const example = start(process.execPath, [
    '--import',
    'tsx',
    join(root, 'examples', 'mqtt-closed-loop.ts'),
    '--quick',
  ]);
  expect([await example.exited, example.stderr]).toEqual([0, '']);
  const [, began, caught] = /began at step (\d+), and the alarm came at step (\d+)/.exec(example.stdout) ?? [];
  expect(Number(caught)).toBeGreaterThanOrEqual(Number(began));
});
