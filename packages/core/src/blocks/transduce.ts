import { ResiduaError, requireFunction } from '@residua/math';
import { Observable, type OperatorFunction } from 'rxjs';
import { forward } from './forward.js';
import { claimState } from './scope.js';
import type { Stateful } from './stateful.js';

/** A block that may emit any number of values for each input, such as one that buffers, joins or summarises. */
export interface Transducer<In, Out, State> extends Stateful<State> {
  /** Updates the state in place. Finish updating before you emit. */
  step(state: State, input: In, emit: (output: Out) => void): void;
  /** Emits what is left when the source completes. */
  flush?(state: State, emit: (output: Out) => void): void;
}

/** Says which operator met a bad frame, and where in the stream. */
function located(error: unknown, name: string | undefined, input: unknown, seen: number): unknown {
  if (!(error instanceof ResiduaError) || name === undefined) return error;
  const k = (input as { k?: unknown } | null | undefined)?.k;
  return new ResiduaError(error.code, `${name}, step ${typeof k === 'number' ? k : seen}: ${error.message}`, {
    cause: error.cause,
  });
}

/** Makes an operator of a transducer. This alone deals with subscriptions, errors and checkpoints. */
export function transduce<In, Out, State>(transducer: Transducer<In, Out, State>): OperatorFunction<In, Out> {
  requireFunction('init', transducer?.init);
  requireFunction('step', transducer.step);

  return source =>
    new Observable<Out>(subscriber => {
      const state = claimState(transducer);
      const emit = (output: Out): void => subscriber.next(output);
      let seen = 0;
      source.subscribe(
        forward<In>(subscriber, {
          next(input) {
            try {
              transducer.step(state, input, emit);
              seen++;
            } catch (error) {
              subscriber.error(located(error, transducer.name, input, seen));
            }
          },
          complete() {
            try {
              transducer.flush?.(state, emit);
              subscriber.complete();
            } catch (error) {
              subscriber.error(error);
            }
          },
        }),
      );
    });
}
