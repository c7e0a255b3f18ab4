import { checkOptions, type DropOptions, dropReporter, requireInteger } from '@residua/core';
import { Observable } from 'rxjs';
import { connectUntil, NATS_CONNECTION_OPTIONS, type NatsConnectionOptions, natsAddresses } from './connect-nats.js';
import { persistently, settingUp } from './faults.js';
import { checkStreamOptions, openLayout, type StreamOptions } from './layout.js';
import { type NatsMessage, readMessage } from './nats-message.js';
import { OrderedReader } from './ordered-reader.js';
import { plantOf } from './plant-token.js';

/** The options of `fromNats`. */
export interface FromNatsOptions extends StreamOptions, NatsConnectionOptions, DropOptions {
  /** Start after the output with this `sequence`. Default 0: from the first that the server still has. */
  readonly after?: number;
}

/** What the workers of a stream have published and go on publishing: each output once, and each plant's in order. */
export function fromNats<Value = unknown>(url: string, options: FromNatsOptions): Observable<NatsMessage<Value>> {
  checkStreamOptions(
    checkOptions('fromNats', options, ['stream', 'partitions', 'after', 'onDrop', ...NATS_CONNECTION_OPTIONS]),
  );
  const addresses = natsAddresses(url);
  const first = requireInteger('after', options.after ?? 0);
  const report = dropReporter('fromNats', options);

  return new Observable(subscriber => {
    const stop = new AbortController();
    let after = first;

    async function read(reader: OrderedReader): Promise<void> {
      const interrupt = (): void => reader.interrupt();
      subscriber.add(interrupt);
      try {
        while (!subscriber.closed) {
          for (const stored of await reader.take(60_000)) {
            after = stored.seq;
            const message = readMessage(
              stored,
              plantOf(stored.subject.slice(stored.subject.lastIndexOf('.') + 1)),
              report,
            );
            if (message) subscriber.next(message as NatsMessage<Value>);
          }
        }
      } finally {
        subscriber.remove(interrupt);
        reader.close();
      }
    }

    async function run(): Promise<void> {
      const nats = await connectUntil(stop.signal, addresses, options);
      const { outputs, prefix } = await settingUp(nats, () => openLayout(nats, options));
      await persistently(nats, stop.signal, async () =>
        read(await OrderedReader.open(nats, { stream: outputs, filter: `${prefix}.out.>`, after })),
      );
    }
    run().catch((error: unknown) => subscriber.error(error));
    return () => stop.abort();
  });
}
