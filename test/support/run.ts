import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { root } from './needs.js';

/** The compiler, to run with `node`. */
export const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');

/** Runs a program to its end and gives its standard output. A failure carries everything that it printed. */
export function run(program: string, args: readonly string[], cwd = root, timeout = 110_000): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, timeout, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

export const node = (args: readonly string[], cwd = root): Promise<string> => run(process.execPath, args, cwd);
