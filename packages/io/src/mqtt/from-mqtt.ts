import { checkOptions, type DropOptions, describe, dropReporter, ResiduaError } from '@residua/core';
import type { IPublishPacket, MqttClient } from 'mqtt';
import { Observable } from 'rxjs';
import { CONNECTION_OPTIONS, type ConnectionOptions, reasonOf, requireText } from '../messages/connection.js';
import { decodePayload } from '../messages/decode-payload.js';
import type { Message } from '../messages/message.js';
import { closeClient, connectClient, createClient, mqttAddress, newClientId } from './connect-mqtt.js';
import { endSession } from './end-session.js';
import { topicMatcher } from './topics.js';
import { writeGatherer } from './write-gatherer.js';

/** The options of `fromMqtt`. */
export interface FromMqttOptions extends ConnectionOptions, DropOptions {
  /** A topic, or a filter with `+` and `#`. */
  readonly topic: string;
  /** Names a session that outlives the subscription: the broker keeps messages until it is used again. */
  readonly clientId?: string | undefined;
  /** Back-pressure: asked before each message. While a promise that it returns is pending, the broker waits. */
  readonly ready?: () => PromiseLike<unknown> | undefined;
}

/** A decoded message from an MQTT broker. */
export interface MqttMessage<Value = unknown> extends Message<Value> {
  /** The levels of the topic that the filter's wildcards matched. */
  readonly wildcards: readonly string[];
}

const NOT_TAKEN = /* @__PURE__ */ new Error('Left with the broker.');

/**
 * The JSON messages on a topic, at QoS 1. Each is acknowledged after the graph has taken it, and the broker keeps
 * the rest across reconnections. A payload that is not JSON is reported and skipped.
 */
export function fromMqtt<Value = unknown>(url: string, options: FromMqttOptions): Observable<MqttMessage<Value>> {
  const { topic: filter, ready } = checkOptions('fromMqtt', options, [
    'topic',
    'clientId',
    'ready',
    'onDrop',
    ...CONNECTION_OPTIONS,
  ]);
  const address = mqttAddress(url, options);
  const match = topicMatcher(filter);
  const named = options.clientId === undefined ? undefined : requireText('clientId', options.clientId);
  const report = dropReporter('fromMqtt', options);

  return new Observable(subscriber => {
    const clientId = named ?? newClientId();
    let connections = 0;
    let wantsRetained = true;

    function deliver({ topic, payload, retain }: IPublishPacket): void {
      // A named session may hold a filter from an earlier run, and each subscription repeats the retained messages.
      const wildcards = match(topic);
      if (!wildcards || (retain && !wantsRetained)) return;
      let value: Value;
      try {
        value = decodePayload(payload as Buffer) as Value;
      } catch (error) {
        report('malformed', `On ${describe(topic)}, ${reasonOf(error)}.`);
        return;
      }
      subscriber.next({ topic, value, t: Date.now(), wildcards });
    }

    function take(packet: IPublishPacket, acknowledge: (error?: Error) => void): void {
      const open = !subscriber.closed;
      try {
        if (open) deliver(packet);
      } catch (error) {
        subscriber.error(error);
      }
      acknowledge(open ? undefined : NOT_TAKEN);
    }

    function subscribe(client: MqttClient, resumed: boolean): void {
      wantsRetained = connections++ === 0 && !resumed;
      const loss = connections > 1 && !resumed ? ' The broker lost the session, and any messages in it.' : '';
      client.subscribe(filter, { qos: 1 }, (error, _granted, answer) => {
        const message = `Listening to ${describe(filter)} at ${address.shown}.${loss}`;
        if (!error) options.onStatus?.({ state: 'connected', message });
        // Without an answer the connection broke, and the next one subscribes again.
        else if (answer)
          subscriber.error(
            new ResiduaError('CONNECTION_FAILED', `${address.shown} refuses the subscription to ${describe(filter)}.`),
          );
      });
    }

    async function close(client: MqttClient): Promise<void> {
      await closeClient(client);
      if (named === undefined && connections > 0) await endSession(address, options, clientId);
    }

    async function open(): Promise<void> {
      const client = await createClient(address, options, { clientId, clean: false });
      // Later, so that the message on which the subscriber left is acknowledged first.
      subscriber.add(() => queueMicrotask(() => close(client)));
      if (subscriber.closed) return;
      const gatherWrites = writeGatherer(client);
      client.handleMessage = (packet, acknowledge) => {
        gatherWrites();
        const pause = subscriber.closed ? undefined : ready?.();
        const go = (): void => take(packet, acknowledge);
        if (pause) pause.then(go, go);
        else go();
      };
      client.on('connect', ({ sessionPresent }) => subscribe(client, sessionPresent));
      await connectClient(client, address, options);
    }
    open().catch((error: unknown) => subscriber.error(error));
  });
}
