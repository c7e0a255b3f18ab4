// npm run bench [-- row ...]
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';

const folder = new URL('rows/', import.meta.url);
const rows = readdirSync(folder)
  .filter(file => file.endsWith('.ts'))
  .map(file => file.slice(0, -3));
const asked = process.argv.slice(2);
const unknown = asked.find(name => !rows.includes(name));
if (unknown !== undefined) {
  console.error(`There is no row "${unknown}". The rows are: ${rows.join(', ')}.`);
  process.exit(2);
}

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB\n`,
);
for (const row of asked.length > 0 ? asked : rows) {
  // A process each, so that one row's compiled code and garbage never help or hinder the next.
  const file = fileURLToPath(new URL(`${row}.ts`, folder));
  const { status } = spawnSync(process.execPath, [...process.execArgv, '--expose-gc', file], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
