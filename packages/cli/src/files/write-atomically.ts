import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError } from '@residua/io';

function replace(target: string, content: string | Uint8Array, mode: number | undefined): void {
  const draft = join(dirname(target), `.residua-${randomUUID()}.tmp`);
  const descriptor = openSync(draft, 'wx', mode);
  try {
    try {
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Writes a file whole or not at all. A link is followed, and an existing file keeps its permissions. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) writeFileSync(path, content);
    else replace(existing ? realpathSync(path) : path, content, existing?.mode);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
