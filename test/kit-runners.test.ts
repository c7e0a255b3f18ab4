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
import { afterAll, expect, test } from 'vitest';
import { root } from './support/needs.js';
import { node } from './support/run.js';

const scratch = mkdtempSync(join(tmpdir(), 'residua-kit-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A project that has the built package, its dependencies and these other packages. */
function projectWith(name, others) {
  const modules = join(scratch, name, 'node_modules');
  for (const part of ['dist', 'package.json'])
    cpSync(join(root, part), join(modules, 'residua', part), { recursive: true });
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const linked of [...Object.keys(dependencies), 'rxjs', ...others]) {
    mkdirSync(dirname(join(modules, linked)), { recursive: true });
    symlinkSync(realpathSync(join(root, 'node_modules', linked)), join(modules, linked), 'junction');
  }
  writeFileSync(join(dirname(modules), 'package.json'), '{}');
  return dirname(modules);
}

const ESM = `
  import fc from 'fast-check';
  import { kalmanFilter } from 'residua';
  import { estimatorProperties, fromFilter, gaussianModels } from 'residua/testing';`;
const COMMONJS = `
  const fc = require('fast-check');
  const { kalmanFilter } = require('residua');
  const { estimatorProperties, fromFilter, gaussianModels } = require('residua/testing');`;
const TESTS = `
  fc.configureGlobal({ seed: 42, numRuns: 8 });
  for (const { name, assert } of Object.values(estimatorProperties(kalmanFilter))) test(name, assert);
  test('arbitraries combine', () => fc.assert(fc.property(fc.array(gaussianModels()), all => all.every(({ A }) => A))));

  const deaf = (model, { initial }) =>
    fromFilter(() => ({ predict() {}, update() {} }), () => ({ estimate: initial.mean, covariance: initial.covariance }));
  test('the deaf filter', estimatorProperties(deaf).exactCovariance.assert);`;

const jest = join(root, 'packages', 'testing', 'node_modules', 'jest', 'bin', 'jest.js');
const vitest = join(root, 'node_modules', 'vitest', 'vitest.mjs');

test.each([
  ['vitest', 'kit.test.mjs', `import { test } from 'vitest';${ESM}`, [vitest, 'run'], /1 failed \| 12 passed/],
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
    const project = projectWith(runner.replace(':', '-'), ['fast-check', 'vitest']);
    writeFileSync(join(project, file), head + TESTS);
    const slowMachine = runner === 'node:test' ? [] : ['--testTimeout=100000'];
    const printed = await node([...args, ...slowMachine, file], project).then(
      () => 'The run passed.',
      error => stripVTControlCharacters(error.message),
    );
    expect(printed).toMatch(summary);
    expect(printed).toMatch(/At step 0.*seed: 42, numRuns: 8.*await properties\.exactCovariance\.replay\(\{/s);
  },
);

test('without fast-check, both builds load and then give the command that installs it', async () => {
  const project = projectWith('bare', []);
  const use = 'try { kit.gaussianModels(); } catch (error) { console.log(error.code, error.message); }';
  writeFileSync(join(project, 'use.mjs'), `import * as kit from 'residua/testing';${use}`);
  writeFileSync(join(project, 'use.cjs'), `const kit = require('residua/testing');${use}`);
  for (const file of ['use.mjs', 'use.cjs']) {
    // pnpm's scripts point NODE_PATH at every package of the workspace.
    expect(await node(['--no-global-search-paths', file], project)).toMatch(
      /^MISSING_PEER .*npm install --save-dev fast-check$/m,
    );
  }
});
