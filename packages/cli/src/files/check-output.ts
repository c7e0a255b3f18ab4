import { accessSync, type BigIntStats, constants, fstatSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { ResiduaError } from '@residua/core';
import { fileError } from '@residua/io';

function identity(input: string): BigIntStats | undefined {
  try {
    return input === '-' ? fstatSync(0, { bigint: true }) : statSync(input, { bigint: true });
  } catch {
    // Whoever reads the input says why it cannot be read.
    return undefined;
  }
}

/** Refuses, before any work is done, an output that cannot be written or that is an input under any name. */
export function checkOutput(path: string, inputs: readonly string[]): void {
  let existing: BigIntStats | undefined;
  try {
    existing = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (existing?.isDirectory() || /[/\\]$/.test(path)) throw { code: 'EISDIR' };
    if (path === '') throw { code: 'ENOENT' };
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
  if (!existing?.isFile()) return;
  const { dev, ino } = existing;
  if (inputs.map(identity).some(input => input?.dev === dev && input.ino === ino)) {
    throw new ResiduaError('FILE_ACCESS', `${path} is also an input, and would be overwritten: choose another name.`);
  }
  // `-o *.csv` makes an output of the first table.
  if (/\.(csv|tsv|dat|ndjson|jsonl)(\.gz)?$/i.test(path)) {
    throw new ResiduaError('FILE_ACCESS', `${path} exists and is named like a table, so it is not overwritten.`);
  }
}
