import { type Command, Option } from 'commander';
import { parseWhole } from '../../arguments/parsers.js';
import { addPartsFlag, type PartsFlag } from '../../arguments/parts-flag.js';
import { addTableFlags, type TableFlags } from '../../arguments/table-flags.js';

export interface DetectFlags extends TableFlags, PartsFlag {
  readonly format: 'text' | 'ndjson' | 'csv';
  readonly gap?: number;
  readonly report?: string;
  readonly failOnAlarm?: boolean;
}

export function declareDetect(program: Command): void {
  const command = program
    .command('detect')
    .summary('find when the plant misbehaved, and which sensors to look at')
    .description('Run a model over a table. Prints incidents, or with --format a verdict for every row.')
    .argument('<model>', 'a model written by fit, or a scenario')
    .argument('<data>', 'the table to judge; - is standard input')
    .addOption(
      new Option('--format <format>', 'incidents as text, or a line a row')
        .choices(['text', 'ndjson', 'csv'])
        .default('text'),
    )
    .option('--gap <rows>', 'how many quiet rows may lie inside one incident (default: 10)', parseWhole(0))
    .option('--report <out.html>', 'also write a report with plots, as one file that works offline')
    .option('--fail-on-alarm', 'exit with status 1 if any row alarms');
  addTableFlags(addPartsFlag(command))
    .addHelpText('after', '\nExample:\n  residua detect model.json today.csv')
    .action(async (model: string, data: string, flags: DetectFlags) =>
      (await import('./run.js')).runDetect(model, data, flags),
    );
}
