import { ResiduaError } from '@residua/core';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program holds it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'its name is too long',
};

/** A failure of the file system, as one line for the user. */
export function fileError(action: 'read' | 'write', path: string, cause: unknown): ResiduaError {
  if (cause instanceof ResiduaError) return cause;
  const { code, message } = cause as NodeJS.ErrnoException;
  return new ResiduaError('FILE_ACCESS', `Cannot ${action} ${path}: ${CAUSES[code ?? ''] ?? message}.`, { cause });
}
