import { gzipSync } from 'node:zlib';
import { browserBundle } from '../support/browser-bundle.js';

const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000)} kB`;

console.log('Minified browser bundles, without RxJS');
for (const names of ['{ kalmanFilter, chiSquare }', '* as all']) {
  const { code, bytes } = browserBundle(
    `import ${names} from 'residua'; globalThis.used = ${names.replace('* as', '')};`,
    ['rxjs'],
  );
  const matrices = [...bytes].reduce((sum, [file, size]) => sum + (file.includes('node_modules/ml-') ? size : 0), 0);
  const sizes = `${kilobytes(code.length)}, of which ml-matrix ${kilobytes(matrices)}; ${kilobytes(gzipSync(code).length)} gzipped`;
  console.log(`  ${names.padEnd(36)} ${sizes}`);
}
console.log();
