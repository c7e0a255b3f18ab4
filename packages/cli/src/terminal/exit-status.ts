import { CommanderError } from 'commander';
import { note } from './messages.js';
import { safeLines } from './safe-text.js';

export const EXIT = { ran: 0, alarm: 1, badInput: 2, bug: 70 } as const;

/** Thrown by `print` when the reader of standard output has left, as `head` does. It is no failure. */
export class OutputClosed extends Error {}

/** Says why a command failed, in one line unless the fault is ours, and gives the exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof OutputClosed) return Number(process.exitCode ?? EXIT.ran);
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ran : EXIT.badInput;
  // Told by name, because importing the class would load the numerics for every `--help`.
  if (error instanceof Error && error.name === 'ResiduaError') {
    note(`residua: ${error.message}`);
    return EXIT.badInput;
  }
  note('residua: this is a bug in residua, not a fault of your input. Please report it.');
  process.stderr.write(`${safeLines(String((error as Error | undefined)?.stack ?? error))}\n`);
  return EXIT.bug;
}
