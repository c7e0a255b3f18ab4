import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ConsumerConfig, ConsumerMessages, JsMsg } from '@nats-io/jetstream';
import type { Nats } from './connect-nats.js';

export interface ReaderOptions {
  readonly stream: string;
  readonly filter: string;
  /** Start after this sequence number of the stream. */
  readonly after: number;
  readonly config?: Partial<ConsumerConfig>;
}

const BATCH = 500;
const SECOND_IN_NS = 1e9;

/**
 * Reads a stream in order through a consumer of its own, which the server deletes if this process dies. It never
 * mends itself: after any fault `take` throws, and the caller starts again from a position that it trusts.
 */
export class OrderedReader {
  /** How many messages were waiting when it opened. */
  readonly backlog: number;
  private readonly messages: ConsumerMessages;
  private readonly release: () => void;
  private batch: JsMsg[] = [];
  private failure: unknown;
  private arrived: (() => void) | undefined;
  private taken: (() => void) | undefined;

  static async open(nats: Nats, { stream, filter, after, config }: ReaderOptions): Promise<OrderedReader> {
    const { unbroken } = nats;
    const info = await nats.manager.consumers.add(stream, {
      name: `residua-${randomUUID()}`,
      filter_subject: filter,
      deliver_policy: 'by_start_sequence',
      opt_start_seq: after + 1,
      ack_policy: 'none',
      inactive_threshold: 60 * SECOND_IN_NS,
      mem_storage: true,
      num_replicas: 1,
      ...config,
    });
    const consumer = nats.jetstream.consumers.getConsumerFromInfo(info);
    const messages = await consumer.consume({ max_messages: BATCH, expires: 10_000, abort_on_missing_resource: true });
    const reader = new OrderedReader(messages, info.num_pending, () => {
      unbroken.removeEventListener('abort', broken);
      consumer.delete().catch(() => {});
    });
    const broken = (): void => reader.fail(unbroken.reason);
    if (unbroken.aborted) broken();
    else unbroken.addEventListener('abort', broken);
    return reader;
  }

  private constructor(messages: ConsumerMessages, backlog: number, release: () => void) {
    this.messages = messages;
    this.backlog = backlog;
    this.release = release;
    this.pump().then(
      () => this.fail(new Error('the consumer ended')),
      (error: unknown) => this.fail(error),
    );
  }

  /** The messages that have arrived. If there are none, it waits for one, for `wait` ms, or for `interrupt`. */
  async take(wait: number): Promise<JsMsg[]> {
    if (this.batch.length === 0 && !this.failure) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>(resolve => {
        this.arrived = resolve;
        timer = setTimeout(resolve, wait);
      });
      clearTimeout(timer);
    }
    // Lets the rest of what the socket has read join the batch, and timers such as a lease's have their turn.
    await nextTurn();
    if (this.failure) throw this.failure;
    const { batch } = this;
    this.batch = [];
    this.taken?.();
    return batch;
  }

  interrupt(): void {
    this.arrived?.();
    this.arrived = undefined;
  }

  close(): void {
    this.fail(new Error('the reader is closed'));
    this.messages.stop();
    this.release();
  }

  private fail(error: unknown): void {
    this.failure ??= error;
    this.interrupt();
    this.taken?.();
  }

  private async pump(): Promise<void> {
    let delivered = 0;
    for await (const message of this.messages) {
      if (this.failure) return;
      if (message.info.deliverySequence !== ++delivered) throw new Error('a delivery went missing');
      // A message comes again only when its acknowledgement is overdue, and then it has been read already.
      if (!message.redelivered) this.batch.push(message);
      this.interrupt();
      if (this.batch.length >= BATCH) await new Promise<void>(resolve => (this.taken = resolve));
    }
  }
}
