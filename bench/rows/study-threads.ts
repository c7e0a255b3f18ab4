import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { bin } from '../../test/support/needs.js';
import { compare, type Side } from '../harness.js';

const RUNS = 500;
const study = ['simulate', 'uncertain-pendulum', '--runs', `${RUNS}`, '--format', 'json'];

const on = (threads: number): Side<string> => ({
  name: `--threads ${threads}`,
  units: 1,
  run: () =>
    execFileSync(process.execPath, [bin, ...study, '--threads', `${threads}`], { encoding: 'utf8', stdio: 'pipe' }),
});

await compare({
  work: `The pendulum study, ${RUNS} runs in each of 10 cells, start-up included`,
  unit: 'study',
  ours: on(2),
  peers: [on(1)],
  reach: 1.6,
  agree: assert.equal,
  repeats: 3,
});
