import { type Command, Option } from 'commander';
import { parseList, parseShare } from '../../arguments/parsers.js';
import { addTableFlags, type TableFlags } from '../../arguments/table-flags.js';

export interface FitFlags extends TableFlags {
  readonly output: string;
  readonly falseAlarmRate: number;
  readonly threshold: 'empirical' | 'moments';
  readonly ignore?: readonly string[];
  readonly watch?: readonly string[];
}

export function declareFit(program: Command): void {
  const command = program
    .command('fit')
    .summary('learn a monitor from healthy data')
    .description('Learn a monitor from tables of healthy data, and report what was learnt.')
    .argument('<healthy...>', 'tables with the same columns; each is a separate stretch of time')
    .requiredOption('-o, --output <model.json>', 'where to write the model')
    .option('--false-alarm-rate <share>', 'the share of healthy rows that may alarm', parseShare, 0.01)
    .addOption(
      new Option('--threshold <kind>', 'set the limit from held-out scores, or from their moments alone')
        .choices(['empirical', 'moments'])
        .default('empirical'),
    )
    .option('--ignore <a,b>', 'columns to leave out', parseList)
    .option('--watch <a,b>', 'columns to watch although they look like labels or counters', parseList);
  addTableFlags(command)
    .addHelpText('after', '\nExample:\n  residua fit healthy.csv -o model.json --ignore batch,shift')
    .action(async (files: string[], flags: FitFlags) => (await import('./run.js')).runFit(files, flags));
}
