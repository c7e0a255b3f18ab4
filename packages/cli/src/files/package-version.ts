import { existsSync, readFileSync } from 'node:fs';

/** The version in the manifest of `residua`, which lies at another depth above the source than above the build. */
export function packageVersion(): string {
  const manifests = ['../../../../', '../../../../../../'].map(up => new URL(`${up}package.json`, import.meta.url));
  const found = manifests.find(manifest => existsSync(manifest));
  return found ? JSON.parse(readFileSync(found, 'utf8')).version : 'unknown';
}
