import { checkOptions, requireBoolean } from '@residua/core';
import type { MonoTypeOperatorFunction } from 'rxjs';
import { CONNECTION_OPTIONS, type ConnectionOptions } from '../messages/connection.js';
import { encodePayload } from '../messages/encode-payload.js';
import { publishing, type SinkOptions } from '../messages/publishing.js';
import { closeClient, connectClient, createClient, mqttAddress, newClientId } from './connect-mqtt.js';
import { checkTopic } from './topics.js';

/** The options of `toMqtt`. */
export interface ToMqttOptions<Item> extends ConnectionOptions, SinkOptions {
  readonly topic: string | ((item: Item) => string);
  /** Ask the broker to give each topic's last message to later subscribers. Default false. */
  readonly retain?: boolean;
}

/** Publishes each item as JSON at QoS 1, and passes it on once the broker has it. */
export function toMqtt<Item>(url: string, options: ToMqttOptions<Item>): MonoTypeOperatorFunction<Item> {
  const { topic } = checkOptions('toMqtt', options, ['topic', 'retain', 'limit', ...CONNECTION_OPTIONS]);
  const address = mqttAddress(url, options);
  const retain = requireBoolean('retain', options.retain ?? false);
  if (typeof topic !== 'function') checkTopic(topic);
  const topicOf = (item: Item): string => (typeof topic === 'function' ? checkTopic(topic(item)) : topic);

  return publishing<Item>(async signal => {
    const client = await createClient(address, options, { clientId: newClientId() });
    signal.throwIfAborted();
    signal.addEventListener('abort', () => closeClient(client));
    client.on('connect', () => options.onStatus?.({ state: 'connected', message: `Publishing to ${address.shown}.` }));
    await connectClient(client, address, options);

    return async items => {
      const packets = items.map(item => [topicOf(item), encodePayload(item)]);
      await Promise.all(packets.map(([name, payload]) => client.publishAsync(name, payload, { qos: 1, retain })));
    };
  }, options);
}
