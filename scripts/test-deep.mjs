// Runs the tests with fresh seeds and a hundred times as many cases. Setting a variable here works in every shell.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const vitest = fileURLToPath(new URL('../node_modules/vitest/vitest.mjs', import.meta.url));
const { status } = spawnSync(process.execPath, [vitest, 'run', ...process.argv.slice(2)], {
  stdio: 'inherit',
  env: { ...process.env, RESIDUA_DEEP: '1' },
});
process.exitCode = status ?? 1;
