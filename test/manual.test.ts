import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { builtEntry, root } from './support/needs.js';
import { node, tsc } from './support/run.js';

const inFolder = (folder, ending) => readdirSync(join(root, folder)).filter(file => file.endsWith(ending));
const read = path => readFileSync(join(root, path), 'utf8');
const pages = ['README.md', 'examples/README.md', ...inFolder('docs', '.md').map(file => `docs/${file}`)];
const examples = inFolder('examples', '.ts');

const blocks = pages.flatMap(page =>
  Array.from(
    read(page).matchAll(/^```(?:ts|js|typescript|javascript)( no-run)?\n(.*?)^```/gms),
    ([, noRun, code], i) => ({
      name: `${page.replaceAll('/', '-').replace('.md', '')}-${i + 1}`,
      runs: noRun === undefined,
      code,
    }),
  ),
);

// Beside the examples, so that their dependencies resolve.
let scratch;
beforeAll(() => {
  scratch = mkdtempSync(join(root, 'examples', '.blocks-'));
  for (const file of inFolder('examples', '.json').filter(file => file !== 'package.json'))
    cpSync(join(root, 'examples', file), join(scratch, file));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Writes `code` as a module that imports the built package, and gives its path. */
function onBuiltPackage(name, code) {
  const built = (_, entry) => `from "${builtEntry(entry)}"`;
  const file = join(scratch, `${name}.mjs`);
  writeFileSync(file, transformSync(code, { loader: 'ts' }).code.replace(/from "residua(?:\/(\w+))?"/g, built));
  return file;
}

test.each(blocks.filter(block => block.runs))(
  'the code block $name runs on the built package',
  async ({ name, code }) => {
    await expect(node([onBuiltPackage(name, code)], scratch)).resolves.not.toMatch(/\bundefined\b/);
  },
);

test.each(examples)('the example %s runs on the built package', async file => {
  await expect(node([onBuiltPackage(file, read(`examples/${file}`)), '--quick'])).resolves.toMatch(/\w/);
});

test('an example runs from the source with tsx, as their index says', async () => {
  await expect(node(['--import', 'tsx', join('examples', 'drained-tank.ts'), '--quick'])).resolves.toMatch(/\w/);
});

test('the code blocks, the examples, the benchmarks and the type tests compile', async () => {
  for (const { name, code } of blocks) writeFileSync(join(scratch, `${name}.ts`), `${code}\nexport {};\n`);
  const project = {
    extends: '../../tsconfig.json',
    compilerOptions: { noUnusedLocals: false, noUnusedParameters: false },
    files: blocks.map(({ name }) => `${name}.ts`),
    include: ['..', '../../bench', '../../test/*.test-d.ts', '../../packages/*/src/**/*.test-d.ts'],
  };
  writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify(project));
  await expect(node([tsc, '-p', scratch])).resolves.toBe('');
});

test('every link in the manual leads to a file and a heading that exist', () => {
  const anchors = path =>
    Array.from(read(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap(page =>
    Array.from(
      read(page)
        .replace(/^```.*?^```/gms, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    )
      .filter(([, file, anchor]) => {
        const target = join(dirname(page), file || basename(page));
        return !existsSync(join(root, target)) || (anchor !== undefined && !anchors(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the indexes list every page and every example', () => {
  expect(inFolder('docs', '.md').filter(file => !read('README.md').includes(`(docs/${file})`))).toEqual([]);
  expect(examples.filter(file => !read('examples/README.md').includes(`(${file})`))).toEqual([]);
});
