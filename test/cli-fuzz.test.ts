import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { root } from './support/needs.js';
import { runs } from './support/runs.js';

test.each(['tables', 'models'])(
  'hostile %s are read or refused in one line, within 192 MiB and seconds each',
  async kind => {
    const args = ['--max-old-space-size=192', '--import', 'tsx', join(root, 'test', 'cli', 'fuzz.ts'), kind];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root, timeout: runs(110_000) });
    expect(stdout).toBe('survived\n');
  },
);
