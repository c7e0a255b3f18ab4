import type { KV } from '@nats-io/kv';
import { describe, ResiduaError } from '@residua/core';
import { type ConnectionStatus, reasonOf } from '../messages/connection.js';
import { Lease, readPartition, type SeenPartition } from './lease.js';
import type { Roster } from './roster.js';
import { type PartitionContext, servePartition } from './serve-partition.js';

/** A worker has `claimed` a partition, `released` it in good order, or `lost` it to a fault or to another worker. */
export interface PartitionStatus {
  readonly state: 'claimed' | 'released' | 'lost';
  readonly partition: number;
  readonly message: string;
}

/** What a worker reports of its connection and its partitions. */
export type WorkerStatus = ConnectionStatus | PartitionStatus;

export interface HoldingsContext extends PartitionContext {
  readonly owners: KV;
  readonly roster: Roster;
  readonly lease: number;
  readonly onStatus: (status: WorkerStatus) => void;
  /** Hears of an error that no other worker would escape. */
  readonly onFailure: (error: ResiduaError) => void;
}

interface Holding {
  readonly lease: Lease;
  readonly stop: AbortController;
  readonly ended: Promise<void>;
}

/** The partitions that one worker serves. */
export class Holdings {
  private readonly context: HoldingsContext;
  private readonly held = new Map<number, Holding>();
  /** When each revision of another's lease was first seen. Leases are timed here, so clocks need not agree. */
  private readonly sightings = new Map<number, { readonly revision: number; readonly since: number }>();

  constructor(context: HoldingsContext) {
    this.context = context;
  }

  /** A lease that cannot be renewed stops its partition, whose last write then fails too. */
  renew(): void {
    for (const { lease, stop } of this.held.values()) lease.write().catch(() => stop.abort());
  }

  /** Hands back what is more than this worker's share, and claims free partitions up to it. */
  async balance(): Promise<void> {
    const { layout, owners, roster } = this.context;
    const others = [...layout.partitions.keys()].filter(partition => !this.held.has(partition));
    const seen = await Promise.all(others.map(partition => readPartition(owners, partition)));
    const free = seen.filter(partition => this.isFree(partition));
    const share = roster.share(layout.partitions.length);
    for (const { stop } of [...this.held.values()].slice(share)) stop.abort();
    for (const partition of free) if (this.held.size < share) await this.claim(partition);
  }

  async releaseAll(): Promise<void> {
    for (const { stop } of this.held.values()) stop.abort();
    await Promise.all([...this.held.values()].map(({ ended }) => ended));
  }

  private isFree({ partition, revision, record }: SeenPartition): boolean {
    if (!record?.owner || record.owner === this.context.roster.self) return true;
    const sighting = this.sightings.get(partition);
    if (sighting?.revision === revision) return performance.now() - sighting.since > record.lease;
    this.sightings.set(partition, { revision, since: performance.now() });
    return false;
  }

  private async claim(seen: SeenPartition): Promise<void> {
    const { layout, owners, roster, onStatus, onFailure } = this.context;
    const { partition, record } = seen;
    const filter = layout.partitions[partition];
    if (record && record.filter !== filter) {
      const change = `Partition ${partition} was ${describe(record.filter)} and is now ${describe(filter)}`;
      throw new ResiduaError('CHECKPOINT_MISMATCH', `${change}: a stream's subjects must keep their order.`);
    }
    const lease = new Lease(owners, seen, { filter, owner: roster.self, lease: this.context.lease });
    try {
      await lease.write();
    } catch {
      return; // Another worker was quicker.
    }

    const tell = (state: PartitionStatus['state'], detail = ''): void =>
      onStatus({ state, partition, message: `Partition ${partition} ${state}${detail}.` });
    const stop = new AbortController();
    const ended = servePartition(this.context, lease, stop.signal)
      .then(
        () => tell('released'),
        error => (error instanceof ResiduaError ? onFailure(error) : tell('lost', `: ${reasonOf(error)}`)),
      )
      .finally(() => {
        this.held.delete(partition);
        if (lease.record.owner === null) roster.announce('freed');
      });
    this.held.set(partition, { lease, stop, ended });
    tell('claimed');
  }
}
