import { randomUUID } from 'node:crypto';
import { checkOptions, describe, ResiduaError } from '@residua/core';
import type { MonoTypeOperatorFunction } from 'rxjs';
import { reasonOf, requireText } from '../messages/connection.js';
import { badMessage } from '../messages/decode-payload.js';
import { encodePayload } from '../messages/encode-payload.js';
import { publishing, type SinkOptions } from '../messages/publishing.js';
import { type Identified, payloadRoom, Refusal } from './batch-publisher.js';
import { connectUntil, NATS_CONNECTION_OPTIONS, type NatsConnectionOptions, natsAddresses } from './connect-nats.js';
import { persistently, settingUp } from './faults.js';
import { checkStreamOptions, openLayout, plantOffset, type StreamOptions } from './layout.js';
import { partitionOf, plantToken } from './plant-token.js';

/** The options of `toNats`. */
export interface ToNatsOptions extends StreamOptions, NatsConnectionOptions, SinkOptions {
  /** The field that holds the plant's id, a text or a number. Default `plant`. */
  readonly by?: string;
}

function subjectPrefix(filter: string): string {
  if (/^[*>]$/.test(filter.slice(plantOffset(filter)))) return filter.slice(0, -1);
  throw new ResiduaError(
    'INVALID_OPTION',
    `The subject ${describe(filter)} needs one wildcard, at its end, for the plant.`,
  );
}

/** A server that is only unavailable is tried again. Any other refusal, such as that of a full stream, is final. */
function refusal(error: unknown): never {
  if (!(error instanceof Refusal) || (error.status === 503 && !/maximum/.test(error.message))) throw error;
  throw new ResiduaError('CONNECTION_FAILED', `The server refused a message: ${reasonOf(error)}.`);
}

/** Publishes each item as JSON to its plant's partition, for `runWorker`, and passes it on once it is stored. */
export function toNats<Item>(url: string, options: ToNatsOptions): MonoTypeOperatorFunction<Item> {
  checkStreamOptions(
    checkOptions('toNats', options, ['stream', 'partitions', 'by', 'limit', ...NATS_CONNECTION_OPTIONS]),
  );
  const addresses = natsAddresses(url);
  const by = requireText('by', options.by ?? 'plant');

  return publishing<Item>(async signal => {
    const nats = await connectUntil(signal, addresses, options);
    const prefixes = (await settingUp(nats, () => openLayout(nats, options))).partitions.map(subjectPrefix);
    const room = payloadRoom(nats.connection);
    const sender = randomUUID().slice(-12);
    let sent = 0;

    function prepare(item: Item): Identified {
      const token = plantToken((item as Record<string, unknown> | null)?.[by]);
      const payload = encodePayload(item);
      if (Buffer.byteLength(payload) > room)
        throw badMessage(`An item is larger than the server's limit of ${room} bytes.`);
      return { subject: prefixes[partitionOf(token, prefixes.length)] + token, payload, id: `${sender}.${sent++}` };
    }

    return async items => {
      const messages = items.map(prepare);
      // The ids let a whole batch be sent again when it is not known how much of it arrived.
      await persistently(nats, signal, () => nats.publish(messages, nats.unbroken).catch(refusal));
    };
  }, options);
}
