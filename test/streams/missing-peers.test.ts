import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { root } from '../support/needs.js';
import { workbench } from './recording.js';

const { file, model } = workbench();
const MQTT = 'Run: npm install mqtt';
const NATS = 'Run: npm install @nats-io/transport-node @nats-io/jetstream @nats-io/kv';
const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: file('.'), encoding: 'utf8', env: {} });

// The package as it is installed, with its dependencies and none of its optional peers.
beforeAll(() => {
  for (const part of ['dist', 'package.json'])
    cpSync(join(root, part), file(`node_modules/residua/${part}`), { recursive: true });
  for (const name of [
    'rxjs',
    ...Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies),
  ]) {
    mkdirSync(dirname(file(`node_modules/${name}`)), { recursive: true });
    symlinkSync(realpathSync(join(root, 'node_modules', name)), file(`node_modules/${name}`), 'junction');
  }
});

test.each([
  ['module', 'await import'],
  ['commonjs', 'require'],
])('as a %s, an entry point loads without its peer, and using it says what to install', (type, load) => {
  const script = `
    const show = error => console.log(error.code, error.message);
    (${load}('residua/mqtt')).fromMqtt('mqtt://127.0.0.1:1', { topic: 'a' }).subscribe({ error: show });
    (${load}('residua/nats')).runWorker('nats://127.0.0.1:1', source => source, { stream: 'a' }).catch(show);`;
  const { stdout, stderr } = node(`--input-type=${type}`, '--eval', script);
  expect([stderr, ...stdout.trim().split('\n').sort()]).toEqual([
    '',
    `MISSING_PEER MQTT needs a client library. ${MQTT}`,
    `MISSING_PEER NATS needs a client library. ${NATS}`,
  ]);
});

test.each([
  ['watch', ['--mqtt', 'mqtt://127.0.0.1:1', '--topic', 'a'], MQTT],
  ['worker', ['--nats', 'nats://127.0.0.1:1', '--stream', 'a'], NATS],
])('%s without its peer says what to install', (command, flags, advice) => {
  const { status, stderr } = node('node_modules/residua/dist/node/bin.js', command, model, ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(advice)]);
});
