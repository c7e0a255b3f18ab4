import { type Command, Option } from 'commander';
import { addScenarioArguments, type ScenarioFlags } from '../../scenarios/scenario-flags.js';

export interface DesignFlags extends ScenarioFlags {
  readonly format: 'text' | 'json' | 'scenario';
}

export function declareDesign(program: Command): void {
  const command = program
    .command('design')
    .summary("print a scenario's gains, margins, limits and watermark cost")
    .description('Design every part of a scenario, and print what came out. Nothing is simulated.');
  addScenarioArguments(command)
    .addOption(
      new Option('--format <format>', 'the figures as text or JSON, or the scenario itself as a file to edit')
        .choices(['text', 'json', 'scenario'])
        .default('text'),
    )
    .addHelpText(
      'after',
      '\nExamples:\n  residua design tank-replay\n  residua design drained-tank --format scenario > mine.json',
    )
    .action(async (source: string, flags: DesignFlags) => (await import('./run.js')).runDesign(source, flags));
}
