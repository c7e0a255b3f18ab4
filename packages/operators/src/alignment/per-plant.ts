import {
  type Checkpoint,
  checkOptions,
  claimState,
  type DropOptions,
  describe,
  dropReporter,
  forward,
  type PlantGraph,
  type RunningPlant,
  requireFunction,
  requireInteger,
  requirePositive,
  runPlant,
  type Stateful,
} from '@residua/core';
import { Observable, type OperatorFunction, type SchedulerLike } from 'rxjs';
import { alarmClock, requireClock } from './alarm-clock.js';
import { readField, requireField } from './position.js';

/** The options of `perPlant`. */
export interface PerPlantOptions extends DropOptions {
  /** The field that holds the plant's id, a text or a number. Default `plant`. */
  readonly by?: string;
  /** The most plants at a time. Further ids are dropped, so a flood of them pushes nobody out. Default 100,000. */
  readonly limit?: number;
  /** A plant that is silent for this many ms has its graph completed and forgotten. By default none is. */
  readonly idle?: number;
  /** The clock for `idle`. By default, real time. */
  readonly clock?: SchedulerLike;
}

interface Fleet<In> {
  readonly running: Map<string, { readonly run: RunningPlant<In>; heard: number }>;
  /** Each plant's checkpoint, as JSON text, until its graph has started. */
  readonly saved: [plant: string, checkpoint: string][];
}

const fleet: Stateful<Fleet<never>> = {
  name: 'perPlant',
  init: () => ({ running: new Map(), saved: [] }),
  save: ({ running }) => Array.from(running, ([plant, { run }]) => [plant, JSON.stringify(run.checkpoint())]),
  restore: saved => ({ running: new Map(), saved: saved as Fleet<never>['saved'] }),
};

/**
 * Runs one copy of `graph` for each plant id, and marks its outputs with `plant`. An error in one plant's graph
 * costs that one input. Unlike `groupBy`, the whole fleet is saved in a checkpoint.
 */
export function perPlant<In, Out extends object>(
  graph: PlantGraph<In, Out>,
  options: PerPlantOptions = {},
): OperatorFunction<In, Out & { readonly plant: string }> {
  requireFunction('The graph', graph);
  checkOptions('perPlant', options, ['by', 'limit', 'idle', 'clock', 'onDrop']);
  const by = requireField('by', options.by ?? 'plant');
  const limit = requireInteger('limit', options.limit ?? 100_000, 1);
  const idle = options.idle === undefined ? undefined : requirePositive('idle', options.idle);
  const clock = requireClock(options.clock);
  const report = dropReporter('perPlant', options);

  return source =>
    new Observable(subscriber => {
      const { running, saved } = claimState(fleet) as Fleet<In>;
      const sweepAt = alarmClock(clock, subscriber, now => idle !== undefined && sweep(now, idle));

      function start(plant: string, from?: Checkpoint): { readonly run: RunningPlant<In>; heard: number } {
        const emit = (output: Out): void => subscriber.next(Object.assign({}, output, { plant }));
        const member = { run: runPlant(graph, plant, { from, emit, report }), heard: clock.now() };
        running.set(plant, member);
        if (idle !== undefined) sweepAt(member.heard + idle);
        return member;
      }

      function sweep(now: number, longest: number): void {
        let oldest = now;
        for (const [plant, { run, heard }] of running) {
          if (now - heard < longest) oldest = Math.min(oldest, heard);
          else {
            running.delete(plant);
            report('idle', `Plant ${describe(plant)} was silent for ${longest} ms and is forgotten.`, { plant });
            run.complete();
            run.unsubscribe();
          }
        }
        // A sweep visits every plant, so it is not made for each one that falls due.
        if (running.size > 0) sweepAt(Math.max(oldest + longest, now + longest / 8));
      }

      function route(input: In): void {
        const id = readField(input, by);
        if (typeof id !== 'string' && !Number.isFinite(id)) {
          report('malformed', `${by} is ${describe(id)}: a plant's id is a text or a number.`);
          return;
        }
        const plant = String(id);
        const member = running.get(plant) ?? (running.size < limit ? start(plant) : undefined);
        if (member && idle !== undefined) member.heard = clock.now();
        if (member) member.run.next(input);
        else report('overflow', `Plant ${describe(plant)} is one more than the limit of ${limit}.`, { plant });
      }

      subscriber.add(() => {
        for (const { run } of running.values()) run.unsubscribe();
      });
      for (const [plant, checkpoint] of saved.splice(0)) start(plant, JSON.parse(checkpoint));
      source.subscribe(
        forward<In>(subscriber, {
          next(input) {
            try {
              route(input);
            } catch (error) {
              subscriber.error(error);
            }
          },
          complete() {
            for (const { run } of running.values()) run.complete();
            subscriber.complete();
          },
        }),
      );
    });
}
