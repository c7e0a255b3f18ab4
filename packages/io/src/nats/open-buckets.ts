import type { KV } from '@nats-io/kv';
import { ResiduaError } from '@residua/core';
import type { Nats } from './connect-nats.js';
import type { Layout } from './layout.js';
import { type PlantRecord, type StoreContext, startPlant } from './plant-store.js';
import { readStored } from './stored.js';

export interface Buckets {
  readonly owners: KV;
  readonly checkpoints: KV;
}

async function openBucket({ buckets }: Nats, name: string, replicas: number): Promise<KV> {
  // A direct read may be answered by a replica that lags.
  const create = (): Promise<KV> => buckets.create(name, { history: 1, replicas, allow_direct: false });
  // Workers that start together race to create it, and the loser finds it there.
  return create().catch(create);
}

/** Opens a fleet's stores, and tries the latest checkpoint, so that a worker with the wrong model takes nothing over. */
export async function openBuckets(nats: Nats, layout: Layout, graph: StoreContext['graph']): Promise<Buckets> {
  const { inputs, replicas } = layout;
  const name = `${inputs}-checkpoints`;
  const owners = await openBucket(nats, `${inputs}-owners`, replicas);
  const checkpoints = await openBucket(nats, name, replicas);

  const { streams } = nats.manager;
  const latest = await streams.getMessage(`KV_${name}`, { last_by_subj: `$KV.${name}.>` });
  const record = readStored<PlantRecord>(latest && { key: latest.subject, value: latest.data }, 'residua-plant');
  if (record) {
    if (record.sequence > (await streams.info(inputs)).state.last_seq) {
      const advice = `delete the buckets ${name} and ${inputs}-owners and the stream ${layout.outputs}`;
      throw new ResiduaError(
        'CHECKPOINT_MISMATCH',
        `The checkpoints are of an earlier stream named ${inputs}: ${advice}.`,
      );
    }
    startPlant(graph, record.plant, { from: record.checkpoint, emit() {}, report() {} }).unsubscribe();
  }
  return { owners, checkpoints };
}
