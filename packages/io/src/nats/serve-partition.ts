import type { JsMsg } from '@nats-io/jetstream';
import { plantOffset } from './layout.js';
import type { Lease } from './lease.js';
import { readMessage } from './nats-message.js';
import { OrderedReader } from './ordered-reader.js';
import { Outbox } from './outbox.js';
import { PlantStore, type StoreContext } from './plant-store.js';
import { LONGEST_ID, plantOf } from './plant-token.js';

export interface PartitionContext extends StoreContext {
  readonly checkpointInterval: number;
  readonly limit: number;
}

/** Bounds what the server tracks for a partition, and what its next owner must do again. */
const MOST_UNSAVED = 100_000;
/** Slow checkpoints are made less often, or a worker that has fallen behind would do little else. */
const WORK_PER_SAVE = 5;
// One acknowledgement covers all before it. Redelivery is never waited for: a new owner makes a new consumer.
const ACKNOWLEDGED = { ack_policy: 'all', max_ack_pending: -1, ack_wait: 3600e9 } as const;

/**
 * Judges one partition until `signal` aborts, and then hands it back. The order of effects is the whole protocol:
 * outputs, then plants' states, then the partition's progress, then the acknowledgement. Any fault throws away what
 * is in memory, so recovery from a timeout is the same code as recovery from SIGKILL.
 */
export async function servePartition(context: PartitionContext, lease: Lease, signal: AbortSignal): Promise<void> {
  const { nats, layout, report, checkpointInterval, limit } = context;
  const { filter, sequence: after } = lease.record;
  const offset = plantOffset(filter);
  const outbox = new Outbox(context, lease);
  const plants = new PlantStore(context, lease.partition, outbox);
  let last: JsMsg | undefined;
  let unsaved = 0;
  let due = performance.now() + checkpointInterval;

  async function judge(batch: readonly JsMsg[]): Promise<void> {
    const ids = batch.map(({ subject }) => plantOf(subject.slice(offset)));
    const absent = ids.filter(id => !plants.loaded.has(id) && id.length <= LONGEST_ID);
    if (absent.length > 0) await plants.load([...new Set(absent)]);
    for (const [i, stored] of batch.entries()) {
      const plant = plants.loaded.get(ids[i]);
      if (!plant) report('malformed', `Message ${stored.seq} has a plant id of more than ${LONGEST_ID} characters.`);
      // The last owner may have saved this plant and died before it saved the partition's progress.
      if (!plant || stored.seq <= plant.sequence) continue;
      const message = readMessage(stored, ids[i], report);
      plant.sequence = stored.seq;
      outbox.causedBy(stored.seq);
      if (message) plant.run.next(message);
      outbox.causedBy(undefined);
    }
    last = batch.at(-1) ?? last;
    unsaved += batch.length;
    await outbox.flush();
  }

  async function commit(): Promise<void> {
    const start = performance.now();
    if (last) {
      await lease.confirm();
      await plants.save();
      await lease.write({ sequence: last.seq, published: outbox.markAt(last.seq) });
      last.ack();
    }
    if (plants.loaded.size > limit) plants.unload(Math.floor(0.9 * limit));
    const end = performance.now();
    [last, unsaved, due] = [undefined, 0, end + Math.max(checkpointInterval, WORK_PER_SAVE * (end - start))];
  }

  await outbox.recall();
  const reader = await OrderedReader.open(nats, { stream: layout.inputs, filter, after, config: ACKNOWLEDGED });
  outbox.onUnprompted = () => reader.interrupt();
  signal.addEventListener('abort', () => reader.interrupt());
  try {
    while (!signal.aborted) {
      await judge(await reader.take(Math.max(0, due - performance.now())));
      if (performance.now() >= due || unsaved >= MOST_UNSAVED || plants.loaded.size > limit) await commit();
    }
    await commit();
    await lease.write({ owner: null });
  } finally {
    reader.close();
    plants.unload(0);
  }
}
