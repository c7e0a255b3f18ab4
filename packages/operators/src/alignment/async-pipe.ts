import { checkOptions, ResiduaError, requireFunction, requireInteger } from '@residua/core';
import { type OperatorFunction, Subject } from 'rxjs';

/** The options of `asyncPipe`. */
export interface AsyncPipeOptions {
  /** The most outputs that may wait for the reader. Only timers, or one input with that many, can reach it. Default 1,000,000. */
  readonly limit?: number;
}

/**
 * Makes a graph a step between an async iterable, such as a Node stream, and its reader. The next input is asked
 * for only when the outputs so far have been taken, so a slow reader slows the source. It fits `stream.pipeline`.
 */
export function asyncPipe<In, Out>(
  graph: OperatorFunction<In, Out>,
  options: AsyncPipeOptions = {},
): (source: AsyncIterable<In> | Iterable<In>) => AsyncGenerator<Out, void> {
  requireFunction('The graph', graph);
  const limit = requireInteger('limit', checkOptions('asyncPipe', options, ['limit']).limit ?? 1_000_000, 1);

  return async function* (source) {
    const items = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
    const inputs = new Subject<In>();
    let outputs: Out[] = [];
    let end: { readonly failed: boolean; readonly error?: unknown } | undefined;
    let reading = false;
    let exhausted = false;
    let wake = (): void => {};
    const finish = (failed: boolean, error?: unknown): void => {
      end ??= { failed, error };
      wake();
    };

    const subscription = graph(inputs.asObservable()).subscribe({
      next(output) {
        if (outputs.length < limit && !end) outputs.push(output);
        else finish(true, new ResiduaError('LIMIT_EXCEEDED', `More than ${limit} outputs wait for the reader.`));
        wake();
      },
      error: error => finish(true, error),
      complete: () => finish(false),
    });

    // It runs beside the loop below, because a timer in the graph may emit while the source is silent.
    async function read(): Promise<void> {
      reading = true;
      try {
        const item = await items.next();
        exhausted = item.done === true;
        if (item.done) inputs.complete();
        else inputs.next(item.value);
      } catch (error) {
        exhausted = true;
        inputs.error(error);
      }
      reading = false;
      wake();
    }

    try {
      while (outputs.length > 0 || !end) {
        const ready = outputs;
        outputs = [];
        for (const output of ready) yield output;
        if (ready.length > 0) continue;
        await new Promise<void>(resolve => {
          wake = resolve;
          if (!reading && !exhausted) read();
        });
      }
      if (end.failed) throw end.error;
    } finally {
      subscription.unsubscribe();
      const closing = Promise.resolve(exhausted ? undefined : items.return?.());
      // A source that is in the middle of a read closes only after it, which may be never.
      if (reading) closing.catch(() => {});
      else await closing;
    }
  };
}
