import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { ResiduaError } from '@residua/core';
import type { IClientOptions, MqttClient } from 'mqtt';
import {
  type Address,
  type ConnectionOptions,
  connectionFailed,
  readAddress,
  reasonOf,
} from '../messages/connection.js';
import { loadPeer } from '../messages/load-peer.js';

/** How long a broker has to answer a goodbye, in ms. */
const PATIENCE = 2000;

export function mqttAddress(url: string, { tls }: ConnectionOptions): Address {
  const address = readAddress(url, ['mqtt', 'mqtts', 'ws', 'wss']);
  if (tls === undefined || address.scheme === 'mqtts' || address.scheme === 'wss') return address;
  throw new ResiduaError(
    'INVALID_OPTION',
    `Certificates were given, but ${address.shown} is not encrypted: use mqtts://.`,
  );
}

/** MQTT 3.1.1 obliges a broker to accept only ids of up to 23 letters and digits. */
export function newClientId(): string {
  return `residua${randomBytes(8).toString('hex')}`;
}

/** A client that has not yet connected, so that handlers can be in place before a kept session's messages arrive. */
export async function createClient(
  address: Address,
  { username = address.username, password = address.password, tls }: ConnectionOptions,
  session: IClientOptions,
): Promise<MqttClient> {
  const mqtt = await loadPeer('MQTT', 'mqtt', () => import('mqtt'));
  return (mqtt.default ?? mqtt).connect(address.url.href, {
    ...tls,
    username,
    // With DEBUG set, the client logs its packets and their texts, but not with a log of our own and a Buffer.
    password: password === undefined ? undefined : Buffer.from(password),
    log: () => {},
    manualConnect: true,
    resubscribe: false,
    connectTimeout: 10_000,
    reconnectOnConnackError: true,
    ...session,
  });
}

/** Resolves at the first connection and rejects if that fails. Every later failure is reported and tried again. */
export function connectClient(client: MqttClient, address: Address, { onStatus }: ConnectionOptions): Promise<void> {
  return new Promise((resolve, reject) => {
    let connected = false;
    let lastNews: string | undefined;
    function lost(reason: unknown): void {
      if (!connected) reject(connectionFailed(address, reason));
      else if (client.options.reconnectPeriod !== 0 && lastNews !== reasonOf(reason)) {
        lastNews = reasonOf(reason);
        onStatus?.({ state: 'disconnected', message: `No connection to ${address.shown}: ${lastNews}. Trying again.` });
      }
    }
    client.on('connect', () => {
      connected = true;
      lastNews = undefined;
      // A small packet would otherwise wait up to 40 ms for the one before it to be acknowledged.
      (client.stream as Partial<Socket>).setNoDelay?.(true);
      resolve();
    });
    client.on('error', lost);
    client.on('close', () => lastNews ?? lost('the broker closed the connection'));
    client.connect();
  });
}

/** Says goodbye, so that the last acknowledgements get out, but does not wait long for a broker that is gone. */
export function closeClient(client: MqttClient): Promise<void> {
  return new Promise(resolve => {
    if (!client.stream) return resolve();
    // `end` alone does not stop a client that was connected by hand: a socket that closes late starts it again.
    client.options.reconnectPeriod = 0;
    const timer = setTimeout(() => client.stream.destroy(), PATIENCE);
    client.end(!client.connected || Object.keys(client.outgoing).length > 0, () => {
      clearTimeout(timer);
      resolve();
    });
  });
}
