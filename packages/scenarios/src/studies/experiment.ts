import { type Clock, closedLoop, type Judged, type Plant, ResiduaError, type Simulated } from '@residua/core';
import type { MatrixLike } from '@residua/math';
import { defer, type Observable, type OperatorFunction, tap } from 'rxjs';

/** What a study reads of a frame. */
export type StudiedFrame = Pick<Simulated, 'truth'> & Partial<Judged>;

/** A loop that can be run many times. */
export interface Experiment<Frame extends StudiedFrame = StudiedFrame> {
  readonly plant: Plant;
  /** Attackers, defence and detectors. The frames that come out must keep their `truth`. */
  readonly pipeline: OperatorFunction<Simulated, Frame>;
  /** The length of a run. */
  readonly steps: number;
  /** The cost of a step is `xᵀQx + uᵀRu`. Without weights, no cost is measured. */
  readonly weights?: { readonly Q: MatrixLike; readonly R: MatrixLike } | undefined;
}

/** The first frames set the scale, and a state this many times larger has run away. */
const RUNAWAY = 1e12;
const FIRST_FRAMES = 3;

/** One run. An unstable loop takes thousands of steps to overflow, so it is stopped sooner. */
export function runExperiment<Frame extends StudiedFrame>(
  { plant, pipeline, steps }: Experiment<Frame>,
  seed: number,
  clock?: Clock,
): Observable<Frame> {
  return defer(() => {
    let [step, scale] = [0, 1];
    function watch({ truth }: Frame): void {
      if (truth?.state === undefined)
        throw new ResiduaError('INVALID_FRAME', `step ${step}: the pipeline has dropped truth.`);
      for (let i = 0; i < truth.state.length; i++) {
        const size = Math.abs(truth.state[i]);
        if (step < FIRST_FRAMES) scale = Math.max(scale, size);
        if (size <= RUNAWAY * scale) continue;
        const cause = truth.attacked ? 'the attack has made the loop unstable' : 'the loop is unstable';
        throw new ResiduaError(
          'DIVERGED',
          `step ${step}: state ${i} has run away to ${truth.state[i].toExponential(1)}: ${cause}.`,
        );
      }
      step++;
    }
    return closedLoop(plant, pipeline, { seed, steps, clock }).pipe(tap(watch));
  });
}
