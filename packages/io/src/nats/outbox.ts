import { randomUUID } from 'node:crypto';
import { describe, type ReportDrop } from '@residua/core';
import { reasonOf } from '../messages/connection.js';
import { encodePayload } from '../messages/encode-payload.js';
import { type Identified, payloadRoom } from './batch-publisher.js';
import type { Nats } from './connect-nats.js';
import type { Layout } from './layout.js';
import type { Lease } from './lease.js';
import { OrderedReader } from './ordered-reader.js';

const MOST_IN_FLIGHT = 1000;

export interface OutboxContext {
  readonly nats: Nats;
  readonly layout: Layout;
  readonly report: ReportDrop;
}

/**
 * Publishes a partition's outputs. Each has the id `<input's sequence>.<n>`, the same whoever computes it, so the
 * server drops a repeat. It remembers ids for only minutes, so a new owner also looks at what is there already.
 */
export class Outbox {
  /** Called when a timer in a graph emits, outside any input. */
  onUnprompted: () => void = () => {};
  private readonly context: OutboxContext;
  private readonly lease: Lease;
  private readonly subject: string;
  private readonly present = new Set<string>();
  private presentUpTo = 0;
  private newest: number;
  private readonly queue: Identified[] = [];
  private cause: number | undefined;
  private emitted = 0;

  constructor(context: OutboxContext, lease: Lease) {
    this.context = context;
    this.lease = lease;
    this.subject = `${context.layout.prefix}.out.${lease.partition}`;
    this.newest = lease.record.published;
  }

  /** Learns which outputs the last owner published after its last checkpoint. */
  async recall(): Promise<void> {
    const { nats, layout } = this.context;
    const filter = `${this.subject}.*`;
    const reader = await OrderedReader.open(nats, {
      stream: layout.outputs,
      filter,
      after: this.newest,
      config: { headers_only: true },
    });
    try {
      for (let left = reader.backlog; left > 0; ) {
        const batch = await reader.take(5000);
        if (batch.length === 0) throw new Error('the outputs could not be read back');
        for (const message of batch) {
          const id = message.headers?.get('Nats-Msg-Id') ?? '';
          this.present.add(id);
          this.presentUpTo = Math.max(this.presentUpTo, Number.parseInt(id, 10) || 0);
          this.newest = message.seq;
          left = Math.min(left - 1, message.info.pending);
        }
      }
    } finally {
      reader.close();
    }
  }

  /** Says which input the next outputs come from; undefined between inputs. */
  causedBy(sequence: number | undefined): void {
    this.cause = sequence;
    this.emitted = 0;
  }

  add(plant: string, token: string, output: unknown): void {
    const { nats, report } = this.context;
    const id = this.cause === undefined ? `timer-${randomUUID()}` : `${this.cause}.${this.emitted++}`;
    if (this.present.delete(id)) return;
    try {
      const payload = encodePayload(output);
      const room = payloadRoom(nats.connection);
      if (Buffer.byteLength(payload) > room) throw new Error(`It is larger than the server's limit of ${room} bytes`);
      this.queue.push({ subject: `${this.subject}.${token}`, payload, id });
    } catch (error) {
      report('failed', `An output of plant ${describe(plant)} is left out. ${reasonOf(error)}.`, { plant });
    }
    if (this.cause === undefined) this.onUnprompted();
  }

  /** Resolves once the server has stored everything. */
  async flush(): Promise<void> {
    const { nats } = this.context;
    while (this.queue.length > 0) {
      await this.lease.confirm();
      this.newest = Math.max(this.newest, await nats.publish(this.queue.splice(0, MOST_IN_FLIGHT), nats.unbroken));
    }
  }

  /** The `published` mark of a checkpoint at this input. It stays put while the last owner's outputs lie ahead. */
  markAt(sequence: number): number {
    if (sequence < this.presentUpTo) return this.lease.record.published;
    this.present.clear();
    return this.newest;
  }
}
