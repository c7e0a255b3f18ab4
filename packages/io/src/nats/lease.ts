import type { KV } from '@nats-io/kv';
import { readStored } from './stored.js';

/** How far a partition has come. */
export interface Progress {
  /** Every input up to this sequence number has its outputs published and its plant's state saved. */
  readonly sequence: number;
  /** The outputs of all later inputs lie after this sequence number of the output stream. */
  readonly published: number;
}

/** What the key-value store holds for a partition. Ownership and progress share a key, so one revision fences both. */
export interface PartitionRecord extends Progress {
  readonly format: 'residua-partition';
  readonly version: 1;
  readonly filter: string;
  readonly owner: string | null;
  /** For how many ms after its last write the owner must be left alone. */
  readonly lease: number;
}

export interface SeenPartition {
  readonly partition: number;
  readonly revision: number;
  readonly record: PartitionRecord | undefined;
}

const keyOf = (partition: number): string => `partition.${partition}`;

export async function readPartition(bucket: KV, partition: number): Promise<SeenPartition> {
  const entry = await bucket.get(keyOf(partition));
  return { partition, revision: entry?.revision ?? 0, record: readStored(entry, 'residua-partition') };
}

/** One worker's hold on a partition. Each write names the revision before it, so all fail once another has written. */
export class Lease {
  readonly partition: number;
  record: PartitionRecord;
  private readonly bucket: KV;
  private revision: number;
  private renewed = Number.NEGATIVE_INFINITY;
  private writes: Promise<void> = Promise.resolve();

  /** It is held once `write` has succeeded. */
  constructor(bucket: KV, seen: SeenPartition, claim: Pick<PartitionRecord, 'filter' | 'owner' | 'lease'>) {
    this.bucket = bucket;
    this.partition = seen.partition;
    this.revision = seen.revision;
    this.record = { format: 'residua-partition', version: 1, sequence: 0, published: 0, ...seen.record, ...claim };
  }

  /** Renews the lease, with any changes. Writes go one at a time, and after one has failed so do all. */
  write(changes: Partial<PartitionRecord> = {}): Promise<void> {
    this.writes = this.writes.then(async () => {
      const record = { ...this.record, ...changes };
      const sent = performance.now();
      this.revision = await this.bucket.put(keyOf(this.partition), JSON.stringify(record), {
        previousSeq: this.revision,
      });
      this.record = record;
      this.renewed = sent;
    });
    return this.writes;
  }

  /** Call before anything that others can see. After a pause, it finds out whether the partition is still ours. */
  async confirm(): Promise<void> {
    if (performance.now() - this.renewed > this.record.lease / 2) await this.write();
  }
}
