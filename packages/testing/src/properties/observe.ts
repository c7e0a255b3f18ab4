import type { Simulated } from '@residua/core';
import { map, type OperatorFunction } from 'rxjs';
import { reusable } from '../running/operator-under-test.js';
import { runInStep } from '../running/session.js';
import type { Simulation } from '../trials/simulation.js';

export type Reader<Out, Seen> = (frame: Simulated, output: Out, step: number) => Seen;

/** The operator gets frames of its own, so that nothing it does to them can mislead the reader. */
function copied({ k, t, y, u, truth }: Simulated): Simulated {
  return { k, t, y: [...y], u: [...u], truth: { ...truth, y: [...truth.y], state: [...truth.state] } };
}

/** Runs an operator, and reads each output the moment that it is emitted, beside the frame that it answers. */
export function observe<Out, Seen>(
  operator: OperatorFunction<Simulated, Out>,
  frames: readonly Simulated[],
  read: Reader<Out, Seen>,
  seed?: number,
): Seen[] {
  const reading = map((output: Out, step) => (step < frames.length ? read(frames[step], output, step) : undefined));
  return runInStep(source => operator(source).pipe(reading), frames.map(copied), seed) as Seen[];
}

/** Gives a function that runs one trial with any noise, and lists what `read` finds at all its steps. */
export function observer<Out, Seen>(
  make: () => OperatorFunction<Simulated, Out>,
  simulation: Simulation,
  read: Reader<Out, Seen[]>,
): (noise: readonly number[], run?: number) => Seen[] {
  const operator = reusable(make, () => simulation.frames(simulation.noise()));
  return (noise, run) => observe(operator(), simulation.frames(noise, run), read, run).flat();
}

/** How each error moves when one entry of the noise goes from 0 to 1. For a linear filter, that says everything. */
export function probe<Seen extends { readonly error: number[] }>(
  size: number,
  seenWith: (noise: readonly number[]) => Seen[],
): { readonly quiet: Seen; readonly responses: number[][] }[] {
  const impulse = (at: number): number[] => Array.from({ length: size }, (_, i) => Number(i === at));
  const pushed = Array.from({ length: size }, (_, at) => seenWith(impulse(at)));
  return seenWith(impulse(-1)).map((quiet, index) => ({
    quiet,
    responses: pushed.map(seen => seen[index].error.map((entry, i) => entry - quiet.error[i])),
  }));
}

/** Probing costs the square of a trial's length, so it covers only the start of a long one. */
export const PROBED_STEPS = 40;
