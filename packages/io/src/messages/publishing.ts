import { forward, ResiduaError, requireInteger } from '@residua/core';
import { type MonoTypeOperatorFunction, Observable } from 'rxjs';

export interface SinkOptions {
  /** The most items that may wait for the server. One more is an error, so none is lost unseen. Default 100,000. */
  readonly limit?: number;
}

/** Resolves once the server has all the items, however many reconnections that takes. */
export type Send<Item> = (items: readonly Item[]) => Promise<void>;

const BATCH = 500;

/**
 * An operator that publishes items in order, passes each on once the server has it, and completes after the last.
 * `open` connects, and disconnects when its signal aborts.
 */
export function publishing<Item>(
  open: (signal: AbortSignal) => Promise<Send<Item>>,
  options: SinkOptions,
): MonoTypeOperatorFunction<Item> {
  const limit = requireInteger('limit', options.limit ?? 100_000, 1);

  return source =>
    new Observable<Item>(subscriber => {
      const waiting: Item[] = [];
      const stop = new AbortController();
      let end: (() => void) | undefined;
      let wake = (): void => {};

      async function run(): Promise<void> {
        const send = await open(stop.signal);
        while (!subscriber.closed) {
          const batch = waiting.slice(0, BATCH);
          if (batch.length > 0) await send(batch);
          else if (end) end();
          else await new Promise<void>(resolve => (wake = resolve));
          for (const item of waiting.splice(0, batch.length)) subscriber.next(item);
        }
      }
      function finish(how: () => void): void {
        end = how;
        wake();
      }

      subscriber.add(() => {
        stop.abort();
        wake();
      });
      run().catch((error: unknown) => subscriber.error(error));
      source.subscribe(
        forward<Item>(subscriber, {
          next(item) {
            if (waiting.push(item) <= limit) wake();
            else subscriber.error(new ResiduaError('LIMIT_EXCEEDED', `More than ${limit} items wait for the server.`));
          },
          // What came before a failure is still delivered.
          error: error => finish(() => subscriber.error(error)),
          complete: () => finish(() => subscriber.complete()),
        }),
      );
    });
}
