import { ResiduaError } from '@residua/math';
import type { Observable } from 'rxjs';
import type { Checkpoint } from '../checkpoints/checkpoint.js';
import { type RunningGraph, runGraph } from '../checkpoints/run-graph.js';
import type { ReportDrop } from './drops.js';

/** The graph of one plant in a fleet. Any operator is one; take the second argument where plants differ. */
export type PlantGraph<In, Out> = (source: Observable<In>, plant: string) => Observable<Out>;

export type RunningPlant<In> = Omit<RunningGraph<In>, 'error'>;

export interface RunPlantOptions<Out> {
  readonly from?: Checkpoint | undefined;
  readonly emit: (output: Out) => void;
  readonly report: ReportDrop;
}

/**
 * Runs one plant's graph so that an error costs one input, not the stream. The graph goes on from the state that
 * it had, or else anyone could wipe a detector's memory with one bad message. Only a state that diverged is let go.
 */
export function runPlant<In, Out>(
  graph: PlantGraph<In, Out>,
  plant: string,
  { from, emit, report }: RunPlantOptions<Out>,
): RunningPlant<In> {
  let failure: { readonly error: unknown } | undefined;
  const observer = {
    next: emit,
    complete(): void {},
    error(error: unknown): void {
      failure = { error };
      report('failed', error instanceof Error ? error.message : String(error), { plant });
    },
  };
  const start = (saved?: Checkpoint): RunningGraph<In> =>
    runGraph<In, Out>(source => graph(source, plant), observer, { from: saved });
  let run = start(from);

  function recover(): void {
    if (!failure) return;
    const diverged = failure.error instanceof ResiduaError && failure.error.code === 'DIVERGED';
    failure = undefined;
    try {
      run = start(diverged ? undefined : run.checkpoint());
    } catch {
      // A graph that cannot be saved can only start afresh.
      run = start();
    }
  }

  return {
    next(input) {
      // Before as well as after, since a timer in the graph can fail between inputs.
      recover();
      run.next(input);
      recover();
    },
    complete: () => run.complete(),
    unsubscribe: () => run.unsubscribe(),
    checkpoint: () => run.checkpoint(),
  };
}
