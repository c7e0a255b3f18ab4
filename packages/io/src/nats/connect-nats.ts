import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkServerIdentity, type ConnectionOptions as TlsOptions } from 'node:tls';
import type { JetStreamClient, JetStreamManager } from '@nats-io/jetstream';
import type { Kvm } from '@nats-io/kv';
import type { NatsConnection } from '@nats-io/transport-node';
import {
  type Address,
  type ConnectionOptions,
  type ConnectionStatus,
  connectionFailed,
  readAddress,
} from '../messages/connection.js';
import { loadPeer } from '../messages/load-peer.js';
import { batchPublisher, type PublishBatch } from './batch-publisher.js';

/** Credentials, TLS and status reports for a connection to a NATS server. */
export interface NatsConnectionOptions<Status = ConnectionStatus> extends ConnectionOptions<Status> {
  readonly token?: string | undefined;
  /** The text of a `.creds` file. */
  readonly credentials?: string | undefined;
}

export const NATS_CONNECTION_OPTIONS = ['username', 'password', 'token', 'credentials', 'tls', 'onStatus'] as const;

/** One connection and the interfaces that work over it. */
export interface Nats {
  readonly connection: NatsConnection;
  readonly jetstream: JetStreamClient;
  readonly manager: JetStreamManager;
  readonly buckets: Kvm;
  readonly publish: PublishBatch;
  readonly address: Address;
  /** Aborts when the present connection breaks. After a reconnection there is a new one. */
  unbroken: AbortSignal;
}

/** Several servers of one cluster are separated by commas. */
export function natsAddresses(urls: string): Address[] {
  return String(urls)
    .split(/,\s*(?=\w+:\/\/)/)
    .map(url => readAddress(url, ['nats', 'tls']));
}

/** The client would check the certificate of a server that is given by its IP address against the name `localhost`. */
function tlsOptions(
  addresses: readonly Address[],
  { tls }: NatsConnectionOptions,
): (typeof tls & TlsOptions) | undefined {
  if (tls === undefined && addresses.every(({ scheme }) => scheme !== 'tls')) return undefined;
  const hosts = addresses.map(({ url }) => url.hostname.replace(/^\[|\]$/g, ''));
  return {
    ...tls,
    checkServerIdentity(_name, certificate) {
      const objections = hosts.map(host => checkServerIdentity(host, certificate));
      return objections.includes(undefined) ? undefined : objections[0];
    },
  };
}

function newLink(nats: Nats): AbortController {
  const link = new AbortController();
  // Every partition listens.
  setMaxListeners(0, link.signal);
  nats.unbroken = link.signal;
  return link;
}

async function followStatus(nats: Nats, { onStatus }: NatsConnectionOptions): Promise<void> {
  let link = newLink(nats);
  for await (const { type } of nats.connection.status()) {
    if (type === 'disconnect') {
      link.abort(new Error('the connection broke'));
      onStatus?.({ state: 'disconnected', message: `No connection to ${nats.address.shown}. Trying again.` });
    } else if (type === 'reconnect') {
      link = newLink(nats);
      onStatus?.({ state: 'connected', message: `Connected to ${nats.address.shown} again.` });
    }
  }
  link.abort(new Error('the connection is closed'));
}

/** Connects, or fails at once. After that, it reconnects for as long as it takes. */
export async function connectNats(addresses: readonly Address[], options: NatsConnectionOptions): Promise<Nats> {
  const [client, streams, { Kvm }] = await loadPeer(
    'NATS',
    '@nats-io/transport-node @nats-io/jetstream @nats-io/kv',
    () => Promise.all([import('@nats-io/transport-node'), import('@nats-io/jetstream'), import('@nats-io/kv')]),
  );
  const [address] = addresses;
  const { username = address.username, password = address.password, credentials } = options;
  let connection: NatsConnection;
  try {
    connection = await client.connect({
      servers: addresses.map(({ url }) => url.host),
      // By the convention of NATS, a lone name in a URL is a token.
      ...(password === undefined ? { token: options.token ?? username } : { user: username, pass: password }),
      ...(credentials && { authenticator: client.credsAuthenticator(Buffer.from(credentials)) }),
      tls: tlsOptions(addresses, options),
      name: 'residua',
      // A server announces the others of its cluster, but only addresses that the user gave are contacted.
      ignoreClusterUpdates: true,
      maxReconnectAttempts: -1,
      reconnectTimeWait: 500,
      pingInterval: 10_000,
      timeout: 10_000,
      noAsyncTraces: true,
    });
  } catch (error) {
    throw connectionFailed(address, error);
  }

  const jetstream = streams.jetstream(connection);
  const manager = await streams.jetstreamManager(connection, { checkAPI: false });
  const publish = batchPublisher(connection, client.createInbox(), client.headers);
  const nats = { connection, jetstream, manager, buckets: new Kvm(jetstream), publish, address } as Nats;
  followStatus(nats, options);
  options.onStatus?.({ state: 'connected', message: `Connected to ${address.shown}.` });
  return nats;
}

/** Sends what is still buffered, but does not wait long for a server that is gone. */
export async function closeNats({ connection, unbroken }: Nats): Promise<void> {
  if (!unbroken.aborted) await Promise.race([connection.flush().catch(() => {}), sleep(2000, null, { ref: false })]);
  await connection.close();
}

/** A connection that lasts until `signal` aborts. */
export async function connectUntil(
  signal: AbortSignal,
  addresses: readonly Address[],
  options: NatsConnectionOptions,
): Promise<Nats> {
  const nats = await connectNats(addresses, options);
  if (signal.aborted) await closeNats(nats);
  signal.throwIfAborted();
  // After the callers' own listeners, whose last requests must still get out.
  signal.addEventListener('abort', () => setImmediate(() => closeNats(nats)));
  return nats;
}
