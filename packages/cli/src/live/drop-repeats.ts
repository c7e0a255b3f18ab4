import { type DropOptions, dropReporter, transduce } from '@residua/core';
import type { MonoTypeOperatorFunction } from 'rxjs';

interface Placed {
  readonly plant: string;
  readonly time: number;
  /** Equal for a sample and its repeat. */
  readonly identity: number;
}

const MOST_AT_ONE_TIME = 10_000;

/** Drops the repeats from a stream in order of time, where only the samples of the present time can come again. */
export function dropRepeats<Sample extends Placed>(options: DropOptions): MonoTypeOperatorFunction<Sample> {
  const report = dropReporter('dropRepeats', options);

  return transduce({
    name: 'dropRepeats',
    init: () => ({ time: null as number | null, seen: [] as number[] }),
    step(state, sample, emit) {
      const { plant, time, identity } = sample;
      if (time !== state.time) [state.time, state.seen] = [time, []];
      if (state.seen.includes(identity)) return report('duplicate', `A sample at ${time} came again.`, { plant });
      if (state.seen.push(identity) > MOST_AT_ONE_TIME) state.seen.shift();
      emit(sample);
    },
  });
}
