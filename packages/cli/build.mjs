import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const page = name => fileURLToPath(new URL(`src/report/page/${name}`, import.meta.url));

/** Bundles the report's page with uPlot, so that writing a report resolves no package. */
export default async function bundlePage(dist) {
  const licence = readFileSync(new URL('../../node_modules/uplot/LICENSE', import.meta.url), 'utf8');
  await build({
    entryPoints: [page('main.ts'), page('page.css')],
    entryNames: 'page',
    outdir: join(dist, 'report'),
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    // A browser drops carriage returns before it checks the script's hash.
    banner: { js: `/* The plots are drawn by uPlot.\n${licence.replaceAll('\r', '')}*/` },
    logLevel: 'warning',
  });
}
