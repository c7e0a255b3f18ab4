// Builds the one installable package into dist/. It must work under plain npm, which is what runs it
// for a git URL, so it finds the workspace packages by path and not through pnpm's links.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { rollup } from 'rollup';
import writeValidators from './validators.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const staging = mkdtempSync(join(root, '.build-'));
const esm = join(staging, 'dist', 'esm');
const cjs = join(staging, 'dist', 'cjs');
const merged = join(staging, 'dist', 'node');

const filesUnder = folder => readdirSync(folder, { recursive: true }).filter(file => /\.(js|ts)$/.test(file));

function compile() {
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '-p', join(root, 'tsconfig.build.json'), '--noCheck', '--outDir', esm], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
}

function linkPackagesByPath() {
  for (const name of filesUnder(esm)) {
    const file = join(esm, name);
    const linked = readFileSync(file, 'utf8').replace(/(['"])@residua\/(\w+)\1/g, (_, quote, target) => {
      const path = relative(dirname(file), join(esm, 'packages', target, 'src', 'index.js'));
      return `${quote}${path.split(sep).join('/')}${quote}`;
    });
    writeFileSync(file, linked);
  }
}

// Node starts in half the time on a few large modules; bundlers get the small ones, which they can drop.
// Rollup, because esbuild would rename classes and turn the kernels' constants into variables.
async function mergeForNode() {
  const cli = join(esm, 'packages', 'cli');
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const bundle = await rollup({
    input: [
      ...Object.values(exports).flatMap(entry => (entry.import ? [join(staging, entry.import.default)] : [])),
      join(cli, 'src', 'bin.js'),
      join(cli, 'src', 'commands', 'simulate', 'study-worker.js'),
    ],
    external: id => !id.startsWith('.') && !isAbsolute(id),
    treeshake: { moduleSideEffects: false },
  });
  await bundle.write({ dir: merged, hoistTransitiveImports: false, minifyInternalExports: false });
  await bundle.close();
  chmodSync(join(merged, 'bin.js'), 0o755);
  rmSync(cli, { recursive: true });
}

// One file a module, like the ES build, so that the entry points share one copy of every class.
async function writeCommonJs() {
  const library = filesUnder(esm);
  await build({
    entryPoints: library.filter(file => file.endsWith('.js')).map(file => join(esm, file)),
    outbase: esm,
    outdir: cjs,
    format: 'cjs',
    platform: 'node',
    supported: { 'dynamic-import': false },
    logLevel: 'warning',
  });
  for (const file of library.filter(file => file.endsWith('.d.ts'))) {
    mkdirSync(dirname(join(cjs, file)), { recursive: true });
    writeFileSync(join(cjs, file), readFileSync(join(esm, file)));
  }
  writeFileSync(join(cjs, 'package.json'), '{ "type": "commonjs", "sideEffects": false }\n');
}

// A package that ships more than modules, such as a schema or a browser bundle, has a build.mjs.
async function writeAssets() {
  for (const name of readdirSync(join(root, 'packages'))) {
    const step = new URL(`../packages/${name}/build.mjs`, import.meta.url);
    if (existsSync(step)) await (await import(step.href)).default(join(staging, 'dist'));
  }
}

try {
  writeValidators();
  compile();
  linkPackagesByPath();
  await mergeForNode();
  await writeCommonJs();
  await writeAssets();
  if (existsSync(join(root, 'dist'))) renameSync(join(root, 'dist'), join(staging, 'previous'));
  renameSync(join(staging, 'dist'), join(root, 'dist'));
} finally {
  rmSync(staging, { recursive: true, force: true });
}
