import { type Command, Option } from 'commander';
import { parseWhole } from '../../arguments/parsers.js';
import { addLiveFlags, type LiveFlags, parsePositiveDuration } from '../../live/live-flags.js';

export interface WorkerFlags extends LiveFlags {
  readonly nats: string;
  readonly stream: string;
  readonly output: 'all' | 'verdicts' | 'incidents';
  readonly partitions?: number;
  readonly lease?: number;
  readonly checkpointInterval?: number;
  readonly creds?: string;
}

const HELP = `
Start as many as you like, on any machines. Samples go to residua.<stream>.in.<partition>.<plant>, and the results
come out on residua.<stream>.out.<partition>.<plant>. A stream of your own works too: each of its subjects is a partition.
Credentials come from RESIDUA_NATS_USERNAME and RESIDUA_NATS_PASSWORD, or RESIDUA_NATS_TOKEN.

Example:
  residua worker model.json --nats nats://localhost:4222 --stream pumps`;

export function declareWorker(program: Command): void {
  const command = program
    .command('worker')
    .summary("judge a share of a fleet's readings from NATS JetStream")
    .description('Run a model on each plant of a stream, beside any number of other workers, and publish the results.')
    .argument('<model>', 'a model written by fit, or a scenario')
    .requiredOption('--nats <url>', 'the server, nats:// or tls://; several of one cluster are separated by commas')
    .requiredOption('--stream <name>', 'the stream of readings; it is created if it is missing')
    .addOption(
      new Option('--output <kind>', 'what to publish').choices(['all', 'verdicts', 'incidents']).default('all'),
    )
    .option('--partitions <count>', 'how many partitions a new stream gets (default: 16)', parseWhole(1))
    .option(
      '--lease <time>',
      'how long a worker may be silent before others take over (default: 10s)',
      parsePositiveDuration,
    )
    .option('--checkpoint-interval <time>', 'the time between checkpoints (default: 5s)', parsePositiveDuration)
    .option('--creds <file>', 'a NATS credentials file');
  addLiveFlags(command)
    .addHelpText('after', HELP)
    .action(async (model: string, flags: WorkerFlags) => (await import('./run.js')).runWorkerCommand(model, flags));
}
