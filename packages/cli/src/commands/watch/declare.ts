import { type Command, Option } from 'commander';
import { parseWhole } from '../../arguments/parsers.js';
import { addLiveFlags, type LiveFlags, parsePositiveDuration } from '../../live/live-flags.js';

export interface WatchFlags extends LiveFlags {
  readonly mqtt?: string;
  readonly topic?: string;
  readonly publish?: string;
  readonly format: 'text' | 'ndjson';
  readonly state?: string;
  readonly silence?: number;
  readonly idle?: number;
  readonly maxPlants?: number;
  readonly failOnAlarm?: boolean;
}

const HELP = `
A message is a JSON object with a field for each column, or one reading on a topic that ends in a column's name.
What the filter's wildcards match names the plant. Without --mqtt, it reads one JSON object a line on standard input.
Credentials come from RESIDUA_MQTT_USERNAME and RESIDUA_MQTT_PASSWORD.

Example:
  residua watch model.json --mqtt mqtt://localhost:1883 --topic "pumps/+" --state watch.json`;

export function declareWatch(program: Command): void {
  const command = program
    .command('watch')
    .summary('judge live readings from an MQTT broker or standard input')
    .description('Run a model on live readings. Prints incidents as they open, or with --format a verdict for each.')
    .argument('<model>', 'a model written by fit, or a scenario')
    .option('--mqtt <url>', 'the broker: mqtt://, mqtts://, ws:// or wss://')
    .option('--topic <filter>', 'what to listen to; + and # are wildcards')
    .option('--publish <topic>', 'publish incidents there, as JSON')
    .addOption(
      new Option('--format <format>', 'incidents as text, or a line a sample')
        .choices(['text', 'ndjson'])
        .default('text'),
    )
    .option('--state <file>', 'resume from this file, and keep it up to date')
    .option('--silence <time>', 'alarm when a plant sends nothing for this long', parsePositiveDuration)
    .option('--idle <time>', 'forget a plant that sends nothing for this long (default: never)', parsePositiveDuration)
    .option('--max-plants <count>', 'drop the messages of any further plants (default: 100000)', parseWhole(1))
    .option('--fail-on-alarm', 'exit with status 1 if anything alarmed');
  addLiveFlags(command)
    .addHelpText('after', HELP)
    .action(async (model: string, flags: WatchFlags) => (await import('./run.js')).runWatch(model, flags));
}
