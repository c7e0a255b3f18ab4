import { fileError } from '@residua/io';
import { OutputClosed } from './exit-status.js';
import { eraseProgress } from './progress.js';

const READER_LEFT: readonly unknown[] = ['EPIPE', 'EOF', 'ECONNRESET', 'ERR_STREAM_DESTROYED'];

/** Writes results to standard output. Await it: a slow reader then slows the command, and memory stays flat. */
export function print(text: string): Promise<void> {
  if (text === '') return Promise.resolve();
  if (process.stdout.isTTY) eraseProgress();
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve();
      else reject(READER_LEFT.includes(error.code) ? new OutputClosed() : fileError('write', 'standard output', error));
    });
  });
}
