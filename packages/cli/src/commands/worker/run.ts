import { describe, type PlantGraph } from '@residua/core';
import { type NatsMessage, runWorker, type WorkerStatus } from '@residua/io';
import { filter, map } from 'rxjs';
import { loadDetection } from '../../detection/load-detection.js';
import { noticeLog } from '../../detection/notices.js';
import { credentials, readSecretFile } from '../../live/credentials.js';
import { dropLog } from '../../live/drop-log.js';
import { eventRecord } from '../../live/event-record.js';
import { type LiveEvent, liveGraph } from '../../live/live-graph.js';
import { type Telemetry, telemetryReader } from '../../live/read-telemetry.js';
import { untilStopped } from '../../live/stop-signal.js';
import { note, warn } from '../../terminal/messages.js';
import type { WorkerFlags } from './declare.js';

function onStatus({ state, message }: WorkerStatus): void {
  (state === 'lost' || state === 'disconnected' ? warn : note)(message);
}

export async function runWorkerCommand(model: string, flags: WorkerFlags): Promise<void> {
  const { nats, stream, output, partitions, lease, checkpointInterval } = flags;
  const detection = await loadDetection(model, flags.parts);
  const [drops, notices] = [dropLog(), noticeLog(stream)];
  const read = telemetryReader(detection, flags, drops);
  const judge = liveGraph(detection, flags, { onDrop: drops.add });

  function decode({ value, t, topic, sequence, plant }: NatsMessage): Telemetry | undefined {
    const telemetry = read({ value: () => value, t, place: () => `In message ${sequence}, on ${describe(topic)}` });
    return telemetry && Object.assign(telemetry, { plant });
  }
  function isWanted(event: LiveEvent): boolean {
    if (event.type === 'verdict') notices.add(event.frame);
    return output === 'all' || output === `${event.type}s`;
  }
  const graph: PlantGraph<NatsMessage, object> = (messages, plant) =>
    messages.pipe(
      map(decode),
      filter(telemetry => telemetry !== undefined),
      judge,
      filter(isWanted),
      map(event => eventRecord(event, plant, detection.columns)),
    );

  const access = {
    ...credentials('NATS', flags),
    token: process.env.RESIDUA_NATS_TOKEN || undefined,
    credentials: readSecretFile(flags.creds),
  };
  await untilStopped(({ signal }) =>
    runWorker(nats, graph, {
      stream,
      partitions,
      lease,
      checkpointInterval,
      ...access,
      signal,
      onStatus,
      onDrop: drops.add,
    }),
  );
  notices.finish();
  drops.finish();
}
