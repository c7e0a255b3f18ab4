import { type Command, Option } from 'commander';
import { addPartsFlag, type PartsFlag } from '../../arguments/parts-flag.js';
import { addTableFlags, type TableFlags } from '../../arguments/table-flags.js';

export interface EvaluateFlags extends TableFlags, PartsFlag {
  readonly label?: string;
  readonly intervals?: string;
  readonly report?: string;
  readonly format: 'text' | 'json';
}

export function declareEvaluate(program: Command): void {
  const command = program
    .command('evaluate')
    .summary('score a model against known attacks or faults')
    .description('Run a model over tables and score its alarms, row by row, against what really happened.')
    .argument('<model>', 'a model written by fit, or a scenario')
    .argument('<data...>', 'the tables to judge, with their counts pooled; - is standard input')
    .addOption(new Option('--label <column>', 'the column that is 1 in an attack and 0 outside').conflicts('intervals'))
    .option('--intervals <attacks.csv>', 'a table of the start and end of each attack, as times or row numbers')
    .option('--report <out.html>', 'also write a report with plots, as one file that works offline')
    .addOption(new Option('--format <format>', 'how to print the scores').choices(['text', 'json']).default('text'));
  addTableFlags(addPartsFlag(command))
    .addHelpText('after', '\nExample:\n  residua evaluate model.json run.csv --label anomaly --rows 401:')
    .action(async (model: string, files: string[], flags: EvaluateFlags) =>
      (await import('./run.js')).runEvaluate(model, files, flags),
    );
}
