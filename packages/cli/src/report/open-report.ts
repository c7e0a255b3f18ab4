import type { Reporter } from './reporter.js';

/** Checks the path of `--report` before the work. Without the flag, none of the report's code is loaded. */
export async function openReport(
  path: string | undefined,
  inputs: readonly (string | undefined)[],
): Promise<Reporter | undefined> {
  return path === undefined ? undefined : (await import('./reporter.js')).reporter(path, inputs);
}
