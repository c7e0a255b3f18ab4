import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root } from './support/needs.js';
import { node } from './support/run.js';

const scratch = mkdtempSync(join(tmpdir(), 'residua-kit-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function link(project, name, target = join(root, 'node_modules', name)) {
  const path = join(project, 'node_modules', name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(realpathSync(target), path, 'junction');
}

const project = join(scratch, 'project');
beforeAll(() => {
  link(project, 'residua', root);
  for (const name of ['fast-check', 'vitest']) link(project, name);
  writeFileSync(join(project, 'package.json'), '{}');
});

const ESM = `
  import fc from 'fast-check';
  import { kalmanFilter } from 'residua';
  import { estimatorProperties, fromFilter, gaussianModels } from 'residua/testing';`;
const COMMONJS = `
  const fc = require('fast-check');
  const { kalmanFilter } = require('residua');
  const { estimatorProperties, fromFilter, gaussianModels } = require('residua/testing');`;
const TESTS = `
  fc.configureGlobal({ seed: 42, numRuns: 4 });
  for (const { name, assert } of Object.values(estimatorProperties(kalmanFilter))) test(name, assert);
  test('arbitraries combine', () => fc.assert(fc.property(fc.array(gaussianModels()), all => all.every(({ A }) => A))));

  const deaf = (model, { initial }) =>
    fromFilter(() => ({ predict() {}, update() {} }), () => ({ estimate: initial.mean, covariance: initial.covariance }));
  test('the deaf filter', estimatorProperties(deaf).exactCovariance.assert);`;

const jest = join(root, 'packages', 'testing', 'node_modules', 'jest', 'bin', 'jest.js');
const vitest = join(root, 'node_modules', 'vitest', 'vitest.mjs');

test.each([
  ['vitest', 'vitest.test.mjs', `import { test } from 'vitest';${ESM}`, [vitest, 'run'], /1 failed \| 12 passed/],
  ['jest', 'kit.test.js', COMMONJS, [jest, '-i', '--no-watchman', '--transform={}'], /1 failed, 12 passed/],
  [
    'node:test',
    'kit.test.mjs',
    `import { test } from 'node:test';${ESM}`,
    ['--test-reporter=tap'],
    /pass 12\n# fail 1/,
  ],
])(
  'under %s, a sound filter passes and a broken one prints its seed and counterexample',
  async (runner, file, head, args, summary) => {
    writeFileSync(join(project, file), head + TESTS);
    const slowMachine = runner === 'node:test' ? [] : ['--testTimeout=100000'];
    const printed = await node([...args, ...slowMachine, file], project).then(
      () => 'The run passed.',
      error => stripVTControlCharacters(error.message),
    );
    expect(printed).toMatch(summary);
    expect(printed).toMatch(/At step 0.*seed: 42, numRuns: 4.*await properties\.exactCovariance\.replay\(\{/s);
  },
);

test('without fast-check, both builds load and then give the command that installs it', async () => {
  // A copy, because a link would lead back to the checkout's own fast-check.
  const bare = join(scratch, 'bare');
  const filter = path => !path.endsWith('.d.ts');
  for (const part of ['dist', 'package.json']) {
    cpSync(join(root, part), join(bare, 'node_modules', 'residua', part), { recursive: true, filter });
  }
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const name of [...Object.keys(dependencies), 'rxjs']) link(bare, name);

  const use = 'try { kit.gaussianModels(); } catch (error) { console.log(error.code, error.message); }';
  writeFileSync(join(bare, 'use.mjs'), `import * as kit from 'residua/testing';${use}`);
  writeFileSync(join(bare, 'use.cjs'), `const kit = require('residua/testing');${use}`);
  for (const file of ['use.mjs', 'use.cjs']) {
    // pnpm's scripts point NODE_PATH at every package of the workspace.
    expect(await node(['--no-global-search-paths', file], bare)).toMatch(
      /^MISSING_PEER .*npm install --save-dev fast-check$/m,
    );
  }
});
