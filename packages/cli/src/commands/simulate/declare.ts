import { type Command, Option } from 'commander';
import { parseShare, parseWhole } from '../../arguments/parsers.js';
import { addScenarioArguments, parseSweep, type ScenarioFlags } from '../../scenarios/scenario-flags.js';

export interface SimulateFlags extends ScenarioFlags {
  readonly seed?: number;
  readonly runs?: number;
  readonly study?: boolean;
  readonly sweep?: Readonly<Record<string, readonly unknown[]>>;
  readonly falseAlarmRate?: number;
  readonly threads?: number;
  readonly format: 'text' | 'json' | 'ndjson' | 'csv';
  readonly report?: string;
}

const EXAMPLES = `
Examples:
  residua simulate drained-tank --report tank.html
  residua simulate production-line --runs 200
  residua simulate drained-tank --runs 100 --sweep watermark.extraCost=0.1,0.2,0.4`;

export function declareSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .summary('run a scenario once, or many times as a study')
    .description('Simulate a plant under attack, and tell which detectors caught it, how fast, and at what cost.');
  addScenarioArguments(command)
    .option('--seed <n>', "the seed of the noise, or of a study's first run (default: the scenario's)", parseWhole(0))
    .option('--runs <n>', 'make it a study, with this many runs for each combination of parameters', parseWhole(1))
    .option('--study', "make it a study, with the scenario's own number of runs")
    .option('--sweep <path=values>', "values to try, in place of the scenario's sweeps; may be repeated", parseSweep)
    .option('--false-alarm-rate <share>', 'compare the detectors at this one rate', parseShare)
    .option('--threads <n>', 'how many threads share a study (default: one for each core)', parseWhole(1))
    .addOption(
      new Option(
        '--format <format>',
        'a summary as text or JSON; or a line for each step of a run, or each cell of a study',
      )
        .choices(['text', 'json', 'ndjson', 'csv'])
        .default('text'),
    )
    .option('--report <out.html>', 'also write a report with plots, as one file that works offline')
    .addHelpText('after', EXAMPLES)
    .action(async (source: string, flags: SimulateFlags) => (await import('./run.js')).runSimulate(source, flags));
}
