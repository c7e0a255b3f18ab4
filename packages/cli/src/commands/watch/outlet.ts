import { toMqtt } from '@residua/io';
import { lastValueFrom, Subject, switchMap, takeUntil, tap, timer } from 'rxjs';
import { credentials } from '../../live/credentials.js';
import { eventRecord } from '../../live/event-record.js';
import { amount } from '../../terminal/figures.js';
import { warn } from '../../terminal/messages.js';
import { print } from '../../terminal/print.js';
import type { WatchFlags } from './declare.js';
import { EVENT_TEXT, type PlantEvent } from './event-text.js';

/** Standard output, and the topic of `--publish`. */
export interface Outlet {
  next(event: PlantEvent): void;
  /** A promise while the reader of standard output lags. It never rejects. */
  ready(): Promise<unknown> | undefined;
  /** Resolves once all that came so far has been printed, or with false if some of it could not be. */
  flush(): Promise<boolean>;
  close(): Promise<void>;
}

const MOST_UNPRINTED = 2 ** 16;
/** How long a broker has, at the end, to take the last incidents. */
const PATIENCE = 5000;

function openPublisher({ mqtt, publish, ...flags }: WatchFlags, onFailure: (error: unknown) => void) {
  if (mqtt === undefined || publish === undefined) return undefined;
  const records = new Subject<object>();
  const closing = new Subject<void>();
  let unsent = 0;
  const sent = records.pipe(
    toMqtt(mqtt, { topic: publish, ...credentials('MQTT', flags) }),
    tap(() => unsent--),
    takeUntil(closing.pipe(switchMap(() => timer(PATIENCE)))),
  );
  const ended = lastValueFrom(sent, { defaultValue: null }).catch(onFailure);
  return {
    next(record: object): void {
      unsent++;
      records.next(record);
    },
    async close(): Promise<void> {
      closing.next();
      records.complete();
      await ended;
      if (unsent > 0) warn(`${amount(unsent, 'incident')} may not have reached the broker.`);
    },
  };
}

export function openOutlet(flags: WatchFlags, columns: readonly string[], onFailure: (error: unknown) => void): Outlet {
  const publisher = openPublisher(flags, onFailure);
  const format = EVENT_TEXT[flags.format];
  let text = '';
  let unprinted = 0;
  let printing = Promise.resolve(true);

  async function write(lines: string): Promise<boolean> {
    try {
      await print(lines);
      unprinted -= lines.length;
      return true;
    } catch (error) {
      onFailure(error);
      return false;
    }
  }
  function flush(): Promise<boolean> {
    if (text !== '') printing = write(text);
    text = '';
    return printing;
  }

  return {
    next(event) {
      if (event.type !== 'verdict') publisher?.next(eventRecord(event, event.plant, columns));
      const lines = format(event, columns);
      // One write for all that a socket's chunk brings.
      if (text === '' && lines !== '') setImmediate(flush);
      text += lines;
      unprinted += lines.length;
    },
    ready: () => (unprinted > MOST_UNPRINTED ? flush() : undefined),
    flush,
    async close() {
      await flush();
      await publisher?.close();
    },
  };
}
