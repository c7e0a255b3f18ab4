import { describe } from '@residua/core';
import { decodePayload, fromMqtt, readLines } from '@residua/io';
import { fromEvent, lastValueFrom, takeUntil, tap } from 'rxjs';
import { credentials } from '../../live/credentials.js';
import type { DropLog } from '../../live/drop-log.js';
import type { Arrival } from '../../live/read-telemetry.js';
import { note, warn } from '../../terminal/messages.js';
import type { WatchFlags } from './declare.js';

/** Where a source delivers. It resolves when its input ends or `signal` aborts. */
export interface Intake {
  take(arrival: Arrival): void;
  ready(): Promise<unknown> | undefined;
  readonly drops: DropLog;
  readonly signal: AbortSignal;
}

export async function readStandardInput({ take, ready, signal }: Intake): Promise<void> {
  if (process.stdin.isTTY) note('Reading one JSON object a line. To listen to a broker, give --mqtt and --topic.');
  signal.addEventListener('abort', () => process.stdin.destroy());
  let count = 0;
  try {
    for await (const lines of readLines('-')) {
      for (const line of lines) {
        const number = ++count;
        if (/\S/.test(line))
          take({ value: () => decodePayload(line), t: Date.now(), place: () => `On line ${number}` });
      }
      await ready();
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

export async function readBroker(
  url: string,
  topic: string,
  clientId: string | undefined,
  flags: WatchFlags,
  { take, ready, drops, signal }: Intake,
): Promise<void> {
  const messages = fromMqtt(url, {
    topic,
    clientId,
    ready,
    ...credentials('MQTT', flags),
    onDrop: drops.add,
    onStatus: ({ state, message }) => (state === 'connected' ? note(message) : warn(message)),
  }).pipe(
    tap(({ topic, value, t, wildcards }) => {
      // A wide filter hears our own incidents.
      if (topic !== flags.publish)
        take({ value: () => value, t, levels: wildcards, place: () => `On ${describe(topic)}` });
    }),
    takeUntil(fromEvent(signal, 'abort')),
  );
  await lastValueFrom(messages, { defaultValue: null });
}
