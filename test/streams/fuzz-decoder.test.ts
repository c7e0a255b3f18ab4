import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { deep, runs } from '../support/runs.js';

test('in a heap of 128 MB, the message decoder reads or refuses anything, and nothing stalls it', async () => {
  const script = fileURLToPath(new URL('fuzz-decoder.mjs', import.meta.url));
  const args = ['--max-old-space-size=128', script, `${deep ? Date.now() % 2 ** 31 : 1}`, `${runs(1500)}`];
  const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: runs(100_000) });
  const { read, refused, slowest } = JSON.parse(stdout);
  expect(Math.min(read, refused)).toBeGreaterThan(100);
  // In ms of processor time. Anything quadratic in a megabyte takes minutes.
  expect(slowest).toBeLessThan(5000);
});
