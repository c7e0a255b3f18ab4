import { existsSync } from 'node:fs';
import { type Checkpoint, checkFormat, ResiduaError, readCheckpoint } from '@residua/core';
import { loadJson } from '../../files/load-json.js';
import { writeAtomically } from '../../files/write-atomically.js';

/** What `--state` keeps. */
export interface WatchState {
  /** Names the session in which the broker keeps what arrives while nobody watches. */
  readonly clientId: string;
  readonly checkpoint: Checkpoint;
}

const FORMAT = { format: 'residua-watch', version: 1 } as const;

function checkState(json: unknown): WatchState {
  checkFormat(json, { ...FORMAT, what: 'state file', code: 'INVALID_CHECKPOINT' });
  const { clientId, checkpoint } = json as Partial<WatchState>;
  if (typeof clientId === 'string' && clientId !== '') return { clientId, checkpoint: readCheckpoint(checkpoint) };
  throw new ResiduaError('INVALID_CHECKPOINT', 'The file is damaged: it has no "clientId".');
}

export async function readState(path: string): Promise<WatchState | undefined> {
  return existsSync(path) ? loadJson(path, 'INVALID_CHECKPOINT', checkState) : undefined;
}

export function writeState(path: string, state: WatchState): void {
  writeAtomically(path, `${JSON.stringify({ ...FORMAT, ...state })}\n`);
}
