import { existsSync, readFileSync } from 'node:fs';

/** The folder of `residua` itself, which lies at another depth above the source than above the build. */
export const packageRoot: URL = new URL(import.meta.url.endsWith('.ts') ? '../../../../' : '../../', import.meta.url);

/** The version in the manifest of `residua`. */
export function packageVersion(): string {
  const manifest = new URL('package.json', packageRoot);
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')).version : 'unknown';
}
