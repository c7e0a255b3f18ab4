import { checkOptions, describe, ResiduaError, requireFunction, requireInteger, requirePositive } from '@residua/math';
import { map, Observable, type OperatorFunction } from 'rxjs';
import { fanOut } from '../blocks/fan-out.js';
import { forward } from '../blocks/forward.js';
import { isUnseen } from '../blocks/in-place.js';
import { claimState } from '../blocks/scope.js';
import type { Stateful } from '../blocks/stateful.js';
import { type CheckpointOptions, scoped } from '../checkpoints/checkpointed.js';
import type { Clock } from '../clocks/clock.js';
import { simulatedClock } from '../clocks/simulated-clock.js';
import type { Drive, Plant } from './plant.js';

/** The options of `closedLoop`. */
export interface ClosedLoopOptions extends CheckpointOptions {
  /** Every noise source draws its own stream from this. Default 0. */
  readonly seed?: number;
  /** By default a simulated clock, on which the loop runs as fast as it can. */
  readonly clock?: Clock;
  /** Complete after this many steps. By default the loop runs until it is unsubscribed. */
  readonly steps?: number;
}

const hold: Stateful<{ drive: Drive }> = {
  name: 'closedLoop',
  init: () => ({ drive: {} }),
  save: ({ drive }) => ({ drive: { command: drive.command, truth: { commandError: drive.truth?.commandError } } }),
};

/** On each tick the plant gets the latest command. A command only waits in between, so nothing recurses. */
function loop<Frame, Out>(plant: Plant<Frame>, pipeline: OperatorFunction<Frame, Out>): OperatorFunction<void, Out> {
  return ticks =>
    new Observable<Out>(subscriber => {
      const held = claimState(hold);
      const samples = plant(ticks.pipe(map(() => held.drive)));
      // However often a branching pipeline subscribes, there is one plant.
      const frames = fanOut<Frame>(isUnseen(samples));

      pipeline(frames.stream).subscribe(
        forward<Out>(subscriber, {
          next(output) {
            const drive = output as Drive | null | undefined;
            if (drive?.command !== undefined) held.drive = drive;
            else if (drive?.truth !== undefined) held.drive = { command: held.drive.command, truth: drive.truth };
            subscriber.next(output);
          },
        }),
      );
      samples.subscribe(forward(subscriber, frames));
    });
}

/**
 * Joins a plant to a pipeline: frames go through the pipeline, and each `command` that comes out drives the
 * plant's next step. If a step yields no command, the last one is held. Each subscriber gets a run of its own.
 */
export function closedLoop<Frame, Out>(
  plant: Plant<Frame>,
  pipeline: OperatorFunction<Frame, Out>,
  options: ClosedLoopOptions = {},
): Observable<Out> {
  if (typeof plant !== 'function' || plant.period === undefined) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `The plant is ${describe(plant)} with no period: give one such as linearPlant(model) or quadrupleTank().`,
    );
  }
  if (typeof pipeline !== 'function') {
    throw new ResiduaError(
      'INVALID_OPTION',
      `The pipeline is ${describe(pipeline)}: give one operator, such as pipe(first, second).`,
    );
  }
  checkOptions('closedLoop', options, ['seed', 'clock', 'steps', 'from', 'onCheckpoint', 'every']);
  const period = requirePositive("The plant's period", plant.period);
  const seed = requireInteger('seed', options.seed ?? 0, Number.MIN_SAFE_INTEGER);
  const steps = options.steps === undefined ? Number.POSITIVE_INFINITY : requireInteger('steps', options.steps);
  if (options.clock !== undefined) requireFunction('clock.pace', options.clock?.pace);
  const run = scoped(loop(plant, pipeline), options, seed);

  return new Observable<Out>(subscriber => {
    const ticks = fanOut<void>();
    let left = steps;
    run(ticks.stream).subscribe(subscriber);
    (options.clock ?? simulatedClock()).pace(
      period,
      () => {
        if (left > 0) ticks.next();
        if (--left <= 0) ticks.complete();
        return left > 0;
      },
      subscriber,
    );
  });
}
