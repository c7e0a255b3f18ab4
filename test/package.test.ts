import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { Random } from 'residua';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { root } from './support/needs.js';
import { node, run, tsc } from './support/run.js';

const INSTALL_TIME = 400_000;
const ENTRIES = ['residua', 'residua/io', 'residua/mqtt', 'residua/nats', 'residua/testing'];

// The space shows that no script depends on a shell's quoting.
const scratch = mkdtempSync(join(tmpdir(), 'residua package '));
const repository = join(scratch, 'repository');
const npm = (args, cwd) => {
  const [program, ...script] = /npm-cli\.js$/.test(process.env.npm_execpath)
    ? [process.execPath, process.env.npm_execpath]
    : ['npm'];
  return run(program, [...script, ...args], cwd, INSTALL_TIME);
};

beforeAll(async () => {
  const files = (await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])).split('\0');
  for (const file of files.filter(file => file && existsSync(join(root, file))))
    cpSync(join(root, file), join(repository, file));
  const git = (...args) =>
    run(
      'git',
      ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false', ...args],
      repository,
    );
  await git('init');
  await git('add', '.');
  await git('commit', '-m', 'Copy the working tree');
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

async function pack() {
  symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'), 'junction');
  const name = (await npm(['pack', '--silent'], repository)).trim().split('\n').at(-1);
  return join(repository, name);
}

describe.each([
  ['npm pack', pack],
  ['a git URL', () => `git+${pathToFileURL(repository)}`],
])('installed from %s', (origin, source) => {
  const project = join(scratch, origin);
  const write = (file, text) => writeFileSync(join(project, file), text);
  const residua = (...args) => npm(['exec', '--no', '--', 'residua', ...args], project);

  beforeAll(async () => {
    mkdirSync(project);
    write('package.json', '{ "private": true }');
    await npm(['install', '--prefer-offline', '--no-audit', '--no-fund', await source()], project);
  }, INSTALL_TIME);

  test('simulate writes a report', async () => {
    expect(await residua('simulate', 'drained-tank', '--report', 'tank.html')).toMatch(/incident/i);
    expect(readFileSync(join(project, 'tank.html'), 'utf8')).toContain('uplot');
  });

  test('fit and detect find a lying sensor', async () => {
    const random = new Random(1);
    const table = bias => {
      const rows = Array.from({ length: 1000 }, (_, k) => {
        const flow = random.gaussian();
        return [1, 2, -1].map((gain, i) => gain * flow + 0.05 * random.gaussian() + (i === 1 && k >= 900 ? bias : 0));
      });
      return ['flow,pressure,level', ...rows].join('\n');
    };
    write('healthy.csv', table(0));
    write('today.csv', table(3));
    await residua('fit', 'healthy.csv', '-o', 'model.json');
    const lines = (await residua('detect', 'model.json', 'today.csv', '--format', 'ndjson')).trim().split('\n');
    expect(lines).toHaveLength(1000);
    expect(JSON.parse(lines[900])).toMatchObject({
      row: 901,
      alarm: true,
      suspects: expect.arrayContaining(['pressure']),
    });
  });

  test('every entry point loads from ESM and from CommonJS, with the same names', async () => {
    const print = load =>
      `for (const entry of ${JSON.stringify(ENTRIES)}) console.log(Object.keys(${load}).sort().join());`;
    write('entries.mjs', print('await import(entry)'));
    write('entries.cjs', print('require(entry)'));
    const names = await node(['entries.mjs'], project);
    expect(names).toMatch(/kalmanFilter.*(\n\w.*){4}/);
    expect(
      await node(
        ['--no-experimental-require-module', 'entries.cjs'].slice(process.features.require_module ? 0 : 1),
        project,
      ),
    ).toBe(names);
  });

  test.each([
    ['nodenext', 'nodenext', ['consumer.mts', 'consumer.cts']],
    ['bundler', 'preserve', ['consumer.ts']],
  ])('a strict consumer compiles under %s resolution', async (moduleResolution, module, files) => {
    for (const file of files) cpSync(join(root, 'test', 'pipelines.test-d.ts'), join(project, file));
    const compilerOptions = {
      strict: true,
      exactOptionalPropertyTypes: true,
      noEmit: true,
      target: 'es2022',
      types: [],
      module,
      moduleResolution,
    };
    write('tsconfig.json', JSON.stringify({ compilerOptions, files }));
    await expect(node([tsc, '-p', '.'], project)).resolves.toBe('');
  });

  test('a missing optional peer gives the command that installs it', async () => {
    await expect(residua('watch', 'model.json', '--mqtt', 'mqtt://127.0.0.1:1', '--topic', 'plant')).rejects.toThrow(
      'npm install mqtt',
    );
  });

  test('publint finds nothing', async () => {
    const { messages } = await publint({
      pkgDir: join(project, 'node_modules', 'residua'),
      pack: false,
      level: 'warning',
    });
    expect(messages).toEqual([]);
  });
});
