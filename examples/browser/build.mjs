// Bundles the page into one HTML file that needs no server and no network: node examples/browser/build.mjs [file]
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

const beside = name => fileURLToPath(new URL(name, import.meta.url));
const bundle = name =>
  buildSync({ entryPoints: [beside(name)], bundle: true, minify: true, write: false }).outputFiles[0].text;
const hash = text => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const script = bundle('main.ts');
const style = bundle('style.css');
// Only this script and this style may run: no eval, and no request of any kind.
const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; base-uri 'none'; form-action 'none'`;

const page = readFileSync(beside('index.html'), 'utf8')
  .replace(
    '<!-- styles -->',
    () => `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${style}</style>`,
  )
  .replace('<!-- script -->', () => `<script>${script}</script>`);

const file = resolve(process.argv[2] ?? beside('../../out/tank-live.html'));
mkdirSync(dirname(file), { recursive: true });
writeFileSync(file, page);
console.log(`Open ${pathToFileURL(file)} (${Math.round(Buffer.byteLength(page) / 1000)} kB)`);
