import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TestContext } from 'vitest';

/** The checkout. */
export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The built command line, to run with `process.execPath`. `npm test` builds it first. */
export const bin = join(root, 'dist', 'node', 'bin.js');

/** The URL of a built entry point, for a module outside the runner to import. */
export const builtEntry = (name = 'index'): URL => pathToFileURL(join(root, 'dist', 'node', `${name}.js`));

function absent(context: TestContext, reason: string): never {
  if (process.env.CI) throw new Error(`${reason}, and CI must run this test.`);
  return context.skip(reason);
}

/** The path of a file or folder among the public data sets beside the checkout. Skips the test without it. */
export function needData(context: TestContext, path = ''): string {
  const found = join(root, '..', 'shared', 'data', path);
  return existsSync(found) ? found : absent(context, 'The public data sets are not in ../shared/data');
}

/** Where a program is installed, if it is. Debian puts servers in /usr/sbin. */
export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.flatMap(folder => [join(folder, name), join(folder, `${name}.exe`)]).find(path => existsSync(path));
}

/** The path of an installed program. Skips the test without it. */
export function needProgram(context: TestContext, name: string): string {
  return findProgram(name) ?? absent(context, `${name} is not installed`);
}
