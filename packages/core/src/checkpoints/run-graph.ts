import type { Observer, OperatorFunction, Unsubscribable } from 'rxjs';
import { fanOut } from '../blocks/fan-out.js';
import { currentScope, enterScope, type Scope } from '../blocks/scope.js';
import { type Checkpoint, readCheckpoint } from './checkpoint.js';
import { GraphScope } from './graph-scope.js';

/** A graph that is fed by hand. */
export interface RunningGraph<In> extends Observer<In>, Unsubscribable {
  /** The state of every block. Call it between inputs, not from inside the observer. */
  checkpoint(): Checkpoint;
}

export interface RunGraphOptions {
  readonly from?: Checkpoint | undefined;
  /** By default, the seed of the simulation that this graph starts in. */
  readonly seed?: number | undefined;
}

function within<Value>(scope: Scope | undefined, action: (value: Value) => void): (value: Value) => void {
  return value => {
    const previous = enterScope(scope);
    try {
      action(value);
    } finally {
      enterScope(previous);
    }
  };
}

/** Starts a graph, fresh or from a checkpoint. Throws at once if the checkpoint does not fit it. */
export function runGraph<In, Out>(
  graph: OperatorFunction<In, Out>,
  observer: Observer<Out>,
  { from, seed }: RunGraphOptions = {},
): RunningGraph<In> {
  const outer = currentScope();
  const scope = new GraphScope(seed ?? outer?.seed, from === undefined ? undefined : readCheckpoint(from));
  const input = fanOut<In>();
  let started = false;
  let startError: { readonly error: unknown } | undefined;

  enterScope(scope);
  try {
    // The observer is not part of the graph, so blocks that it starts belong to the scope outside.
    const subscription = graph(input.stream).subscribe({
      next: within(outer, output => observer.next(output)),
      complete: within<void>(outer, () => observer.complete()),
      error: within(outer, error => {
        if (started) observer.error(error);
        else startError = { error };
      }),
    });
    started = true;
    try {
      if (startError) throw startError.error;
      scope.finishStart();
    } catch (error) {
      subscription.unsubscribe();
      throw error;
    }
    return {
      next: within(scope, input.next),
      error: input.error,
      complete: input.complete,
      unsubscribe: () => subscription.unsubscribe(),
      checkpoint: () => scope.checkpoint(),
    };
  } finally {
    enterScope(outer);
  }
}
