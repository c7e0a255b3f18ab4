import { Command } from 'commander';
import { commands } from './commands/index.js';
import { packageVersion } from './files/package-root.js';
import { reportFailure } from './terminal/exit-status.js';
import { safeLines } from './terminal/safe-text.js';

const EPILOGUE = `
Results go to standard output; progress and warnings to standard error. "-" is standard input.
Exit status: 0 ran, 1 alarm under --fail-on-alarm, 2 bad input or usage.`;

/** Runs the command line and sets `process.exitCode`. It never throws. */
export async function runProgram(args: readonly string[]): Promise<void> {
  // A closed pipe is reported to whoever writes to it; unheard, the event would end the process with a stack trace.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  const program = new Command('residua')
    .description("Tell when a plant's sensors or actuators are lying.")
    .version(packageVersion())
    .addHelpText('after', EPILOGUE)
    .configureOutput({ outputError: (text, write) => write(safeLines(text.replace(/^error:/, 'residua:'))) })
    .exitOverride();
  for (const declare of commands) declare(program);

  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}
