import { checkOptions, requirePositive } from '@residua/math';
import { asyncScheduler, type SchedulerAction, type Subscription } from 'rxjs';
import type { Clock } from './clock.js';

/** The options of `wallClock`. */
export interface WallClockOptions {
  /** How many times faster than real time the clock runs. Default 1. */
  readonly speed?: number;
}

/** Real time, which paces the same loop that a simulated clock runs flat out. */
export function wallClock(options: WallClockOptions = {}): Clock {
  const speed = requirePositive('speed', checkOptions('wallClock', options, ['speed']).speed ?? 1);
  const epoch = Date.now();
  const origin = performance.now();
  // Monotonic, so that setting the system's date neither stalls nor rushes a loop.
  const now = (): number => epoch + (performance.now() - origin) * speed;

  function schedule<State>(
    work: (this: SchedulerAction<State>, state: State) => void,
    delay = 0,
    first?: State,
  ): Subscription {
    const timer = asyncScheduler.schedule<State>(state => work.call(action, state as State), delay / speed, first);
    const reschedule = (timer as SchedulerAction<State>).schedule.bind(timer);
    const action: SchedulerAction<State> = Object.assign(timer, {
      schedule: (state?: State, wait = 0) => reschedule(state, wait / speed),
    });
    return action;
  }

  return {
    now,
    schedule,
    pace(period, tick, lifetime) {
      const start = now();
      let k = 0;
      lifetime.add(
        schedule(function (): void {
          // Each tick aims at its own moment, so that lateness never adds up.
          if (tick()) this.schedule(undefined, Math.max(0, start + ++k * period - now()));
        }),
      );
    },
  };
}
