import { type Clock, closedLoop, simulatedClock, wallClock } from '@residua/core';
import { defer, lastValueFrom, map, type OperatorFunction, Subject, toArray } from 'rxjs';
import { requireSame, snapshot } from '../running/difference.js';
import { run, SEED, Session } from '../running/session.js';

/** What every operator must do. Each rule gets makers of a fresh operator and of fresh frames. */
export type Rule = <In, Out>(
  make: () => OperatorFunction<In, Out>,
  frames: () => readonly In[],
) => void | Promise<void>;

/** Each output as it was when emitted, so that an operator that reuses a buffer fails only the rule about that. */
function recorded<In, Out>(operator: OperatorFunction<In, Out>): OperatorFunction<In, unknown> {
  return source => operator(source).pipe(map(output => snapshot(output)));
}

/** Every place between frames, or a few spread over a long run. */
function cuts(length: number): number[] {
  const places = Math.min(length - 1, 4);
  return Array.from({ length: places }, (_, i) => Math.ceil(((i + 1) * (length - 1)) / places));
}

export const isCausal: Rule = (make, frames) => {
  const whole = run(recorded(make()), frames());
  for (const cut of cuts(frames().length)) {
    const early = run(recorded(make()), frames().slice(0, cut));
    requireSame(early, whole.slice(0, early.length), `without the frames from step ${cut} on`);
  }
};

const withTruth = <Frame>(frame: Frame, truth: unknown): Frame =>
  typeof frame === 'object' && frame !== null && 'truth' in frame ? { ...frame, truth } : frame;

function falsified(value: unknown): unknown {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'number') return 2 * value + 100;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(falsified);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, falsified(item)]));
}

export const ignoresTruth: Rule = (make, frames) => {
  const outputsWith = (alter: (truth: unknown) => unknown): unknown[] => {
    const altered = frames().map(frame => withTruth(frame, alter((frame as { truth?: unknown } | null)?.truth)));
    return run(recorded(make()), altered).map(output => withTruth(output, undefined));
  };
  const honest = outputsWith(truth => truth);
  requireSame(outputsWith(falsified), honest, 'with another truth');
  requireSame(
    outputsWith(() => undefined),
    honest,
    'without truth',
  );
};

export const leavesFramesUnchanged: Rule = (make, frames) => {
  const inputs = frames();
  const snapshots = (values: readonly unknown[]): unknown[] => values.map(value => snapshot(value));
  const before = snapshots(inputs);
  const emitted: unknown[] = [];
  const outputs = new Session(make(), { onOutput: output => emitted.push(snapshot(output)) }).feed(inputs).end();
  requireSame(snapshots(inputs), before, 'the input frame was changed: afterwards', 'Work on a copy.');
  requireSame(snapshots(outputs), emitted, 'the output was changed by a later step: afterwards', 'Emit a copy.');
};

export const sharesNoState: Rule = (make, frames) => {
  const alone = run(recorded(make()), frames());
  const ticks = new Subject<number>();
  // Each subscriber gets frames of its own, so that an operator that changes them fails only the rule about that.
  const source = defer(() => {
    const own = frames();
    return ticks.pipe(map(step => own[step]));
  });
  const shared = recorded(make())(source);
  const sessions = [shared, shared, recorded(make())(source)].map(stream => new Session(() => stream));
  for (const step of frames().keys()) ticks.next(step);
  ticks.complete();
  const advice = 'Make the state when the stream is subscribed to, as lift does.';
  for (const session of sessions) requireSame(session.end(), alone, 'beside another subscriber', advice);
};

export const resumes: Rule = (make, frames) => {
  const whole = run(recorded(make()), frames());
  const advice = 'Keep all state in a block made with lift, or give the filter save and restore.';
  for (const cut of cuts(frames().length)) {
    const first = new Session(recorded(make())).feed(frames().slice(0, cut));
    const from = JSON.parse(JSON.stringify(first.suspend()));
    const rest = new Session(recorded(make()), { from }).feed(frames().slice(cut)).end();
    requireSame([...first.outputs, ...rest], whole, `resumed from a checkpoint after step ${cut - 1}`, advice);
  }
};

/** The shortest wait that a timer keeps, in ms. */
const PERIOD = 1;

export const ignoresTheClock: Rule = async (make, frames) => {
  const outputsOn = (clock: Clock): Promise<unknown[]> => {
    const inputs = frames();
    const plant = Object.assign(
      map((_: unknown, step) => inputs[step]),
      { period: PERIOD },
    );
    return lastValueFrom(
      closedLoop(plant, recorded(make()), { clock, seed: SEED, steps: inputs.length }).pipe(toArray()),
    );
  };
  // This names the step of an error, and refuses an operator that would never complete.
  run(make(), frames());
  const simulated = await outputsOn(simulatedClock());
  requireSame(await outputsOn(wallClock()), simulated, 'on the wall clock', "Take the time from the frame's t.");
};
