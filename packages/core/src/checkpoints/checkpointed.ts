import { checkOptions, requireFunction, requireInteger } from '@residua/math';
import { Observable, type OperatorFunction } from 'rxjs';
import { forward } from '../blocks/forward.js';
import { currentScope } from '../blocks/scope.js';
import { type Checkpoint, readCheckpoint } from './checkpoint.js';
import { runGraph } from './run-graph.js';

/** Where a graph resumes from, and how it hands out checkpoints. */
export interface CheckpointOptions {
  /** Resume from this checkpoint. One from another graph or model is refused. */
  readonly from?: Checkpoint | undefined;
  /** Gets a checkpoint when the stream completes or is unsubscribed, and as often as `every` asks. */
  readonly onCheckpoint?: (checkpoint: Checkpoint) => void;
  /** The number of inputs between checkpoints. */
  readonly every?: number;
}

/** `checkpointed`, with the seed that a simulation gives to its blocks. */
export function scoped<In, Out>(
  graph: OperatorFunction<In, Out>,
  { from, onCheckpoint, every }: CheckpointOptions,
  seed: number | undefined,
): OperatorFunction<In, Out> {
  if (from !== undefined) readCheckpoint(from);
  if (onCheckpoint !== undefined || every !== undefined) requireFunction('onCheckpoint', onCheckpoint);
  if (every !== undefined) requireInteger('every', every, 1);

  return source =>
    new Observable<Out>(subscriber => {
      currentScope()?.lose('it holds a graph with checkpoints of its own');
      let unsaved = 0;
      let stepping = false;
      let ended = false;
      const run = runGraph(
        graph,
        {
          next: output => subscriber.next(output),
          complete: () => subscriber.complete(),
          error(error) {
            // The step that failed may have left its state half changed.
            ended = true;
            subscriber.error(error);
          },
        },
        { from, seed },
      );

      const save = (): void => {
        unsaved = 0;
        try {
          if (!ended) onCheckpoint?.(run.checkpoint());
        } catch (error) {
          ended = true;
          // With nobody left to tell, a lost checkpoint must still be heard of.
          if (subscriber.closed) throw error;
          subscriber.error(error);
        }
      };
      const end = (): void => {
        save();
        ended = true;
      };
      const stop = (): void => {
        end();
        run.unsubscribe();
      };

      // An unsubscription in the middle of a step waits for its end, so that every branch has seen the input.
      subscriber.add(() => stepping || stop());
      source.subscribe(
        forward<In>(subscriber, {
          next(input) {
            stepping = true;
            run.next(input);
            stepping = false;
            if (subscriber.closed) stop();
            else if (++unsaved === every) save();
          },
          error(error) {
            end();
            run.error(error);
          },
          complete() {
            end();
            run.complete();
          },
        }),
      );
    });
}

/**
 * Runs `graph` so that the state of its blocks can be saved and resumed with identical output.
 * State inside ordinary RxJS operators, such as `scan` or `bufferCount`, is not saved.
 */
export function checkpointed<In, Out>(
  graph: OperatorFunction<In, Out>,
  options: CheckpointOptions,
): OperatorFunction<In, Out> {
  requireFunction('The graph', graph);
  return scoped(graph, checkOptions('checkpointed', options, ['from', 'onCheckpoint', 'every']), undefined);
}
