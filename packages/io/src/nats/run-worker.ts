import {
  checkOptions,
  type DropOptions,
  dropReporter,
  type PlantGraph,
  requireFunction,
  requireInteger,
} from '@residua/core';
import {
  closeNats,
  connectNats,
  NATS_CONNECTION_OPTIONS,
  type NatsConnectionOptions,
  natsAddresses,
} from './connect-nats.js';
import { settingUp, throwIfFinal } from './faults.js';
import { Holdings, type WorkerStatus } from './holdings.js';
import { checkStreamOptions, openLayout, type StreamOptions } from './layout.js';
import type { NatsMessage } from './nats-message.js';
import { openBuckets } from './open-buckets.js';
import { Roster } from './roster.js';

/** The options of `runWorker`. */
export interface WorkerOptions extends StreamOptions, NatsConnectionOptions<WorkerStatus>, DropOptions {
  /** How long a worker may be silent before others take its partitions, in ms. Default 10,000. */
  readonly lease?: number | undefined;
  /** The time between checkpoints in ms, or more if they are slow. A crash repeats that much work. Default 5,000. */
  readonly checkpointInterval?: number | undefined;
  /** The most plants of one partition that stay in memory. The rest wait in their checkpoints. Default 10,000. */
  readonly limit?: number;
  /** Makes the worker save its plants, hand its partitions back and resolve. */
  readonly signal?: AbortSignal;
}

const OWN_OPTIONS = ['stream', 'partitions', 'lease', 'checkpointInterval', 'limit', 'signal', 'onDrop'] as const;
/** Time for the others to answer a newcomer, so that it does not claim everything only to hand it back. */
const INTRODUCTION = 200;
const HALF_HOUR = 1_800_000;

/**
 * Serves a share of a stream's plants, each with its own copy of `graph`, and publishes what they emit to the stream
 * `<stream>-out`. Start any number, anywhere: each output is stored once, whichever of them fail. For that, the graph
 * must keep its state in blocks and give the same outputs for the same messages.
 */
export async function runWorker<Value = unknown>(
  url: string,
  graph: PlantGraph<NatsMessage<Value>, unknown>,
  options: WorkerOptions,
): Promise<void> {
  const { signal, onStatus = () => {} } = checkOptions('runWorker', options, [
    ...OWN_OPTIONS,
    ...NATS_CONNECTION_OPTIONS,
  ]);
  checkStreamOptions(options);
  const settings = {
    graph: requireFunction('The graph', graph) as PlantGraph<NatsMessage, unknown>,
    lease: requireInteger('lease', options.lease ?? 10_000, 100, HALF_HOUR),
    checkpointInterval: requireInteger('checkpointInterval', options.checkpointInterval ?? 5000, 10, HALF_HOUR),
    limit: requireInteger('limit', options.limit ?? 10_000, 1),
    report: dropReporter('runWorker', options),
    onStatus,
  };
  const nats = await connectNats(natsAddresses(url), options);

  let failure: unknown;
  let nudged = false;
  let wake = (): void => {};
  function nudge(): void {
    nudged = true;
    wake();
  }
  function onFailure(error: unknown): void {
    failure ??= error;
    nudge();
  }
  async function rest(time: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    if (!nudged) await new Promise<void>(resolve => ([wake, timer] = [resolve, setTimeout(resolve, time)]));
    clearTimeout(timer);
    nudged = false;
  }

  signal?.addEventListener('abort', nudge);
  try {
    const layout = await settingUp(nats, () => openLayout(nats, options));
    const buckets = await settingUp(nats, () => openBuckets(nats, layout, settings.graph));
    const roster = new Roster(nats.connection, `${layout.prefix}.workers`, settings.lease, nudge);
    const holdings = new Holdings({ ...settings, ...buckets, nats, layout, roster, onFailure });
    const beat = Math.min(settings.lease / 4, 1000);
    const renewals = setInterval(() => holdings.renew(), beat);

    roster.announce('here');
    await new Promise(resolve => setTimeout(resolve, INTRODUCTION));
    while (!signal?.aborted && failure === undefined) {
      roster.announce('here');
      if (!nats.unbroken.aborted || nats.connection.isClosed()) {
        await holdings.balance().catch(error => throwIfFinal(nats, error).catch(onFailure));
      }
      await rest(beat);
    }
    clearInterval(renewals);
    await holdings.releaseAll();
    roster.announce('left');
    if (failure !== undefined) throw failure;
  } finally {
    signal?.removeEventListener('abort', nudge);
    await closeNats(nats);
  }
}
