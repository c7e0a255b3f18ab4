import { type Clock, simulatedClock } from '@residua/core';
import { type BuiltScenario, runExperiment, type ScenarioFrame } from '@residua/scenarios';
import { progress } from '../../terminal/progress.js';

/** Something that is made of a run's frames: lines of output, a summary, a report. */
export interface FrameSink {
  next(frame: ScenarioFrame): void;
  /** Called after each batch of steps. No more is simulated until it is done, which is the back-pressure. */
  flush?(): Promise<void>;
  /** Called once the run has ended without an error. */
  finish?(): Promise<void> | void;
}

const BATCH = 1000;

/** Simulates one run, with progress, and hands every frame to the sinks. */
export async function runOnce(built: BuiltScenario, seed: number, sinks: readonly FrameSink[]): Promise<void> {
  // This clock hands its tick over, so that the loop can wait for a slow reader of the output.
  let tick = (): boolean => false;
  const clock: Clock = {
    ...simulatedClock(),
    pace(_period, step) {
      tick = step;
    },
  };
  const frames: ScenarioFrame[] = [];
  const errors: unknown[] = [];
  const run = runExperiment(built, seed, clock).subscribe({
    next: frame => frames.push(frame),
    error: error => errors.push(error),
  });

  const bar = progress('Simulating');
  try {
    for (let steps = BATCH; !run.closed; steps += BATCH) {
      for (let i = 0; i < BATCH && !run.closed; i++) tick();
      for (const frame of frames.splice(0)) for (const sink of sinks) sink.next(frame);
      for (const sink of sinks) await sink.flush?.();
      bar.update(steps / built.steps);
    }
  } finally {
    run.unsubscribe();
    bar.done();
  }
  if (errors.length > 0) throw errors[0];
  for (const sink of sinks) await sink.finish?.();
}
