import { checkOptions, requireFinite } from '@residua/math';
import { type SchedulerAction, Subscription } from 'rxjs';
import { Agenda, type Appointment } from './agenda.js';
import type { Clock } from './clock.js';

/** A clock whose time moves only when a loop, or `advanceTo`, moves it. */
export interface SimulatedClock extends Clock {
  /** Runs everything that is due up to `time`, in order. To replay a log, call it with each frame's `t`. */
  advanceTo(time: number): void;
}

/** The options of `simulatedClock`. */
export interface SimulatedClockOptions {
  /** The time at first, in ms. Default 0. */
  readonly start?: number;
}

interface Task extends Appointment {
  run(): void;
}

/** Simulated time as an RxJS scheduler. */
export function simulatedClock(options: SimulatedClockOptions = {}): SimulatedClock {
  let now = requireFinite('start', checkOptions('simulatedClock', options, ['start']).start ?? 0);
  const agenda = new Agenda<Task>();

  function run(task: Task): void {
    agenda.remove(task);
    now = task.due;
    task.run();
  }

  function advance(time: number, inclusive: boolean): void {
    for (let task = agenda.first; task && (task.due < time || (inclusive && task.due === time)); task = agenda.first) {
      run(task);
    }
    if (time > now) now = time;
  }

  return {
    now: () => now,

    schedule<State>(
      work: (this: SchedulerAction<State>, state: State) => void,
      delay = 0,
      first?: State,
    ): Subscription {
      let state = first;
      const task: Task = { due: 0, ticket: 0, slot: -1, run: () => work.call(action, state as State) };
      const action: SchedulerAction<State> = Object.assign(new Subscription(() => agenda.remove(task)), {
        schedule(next?: State, wait = 0): Subscription {
          state = next;
          if (!action.closed) agenda.add(task, wait > 0 ? now + wait : now);
          return action;
        },
      });
      return action.schedule(first, delay);
    },

    advanceTo: time => advance(requireFinite('time', time), true),

    pace(period, tick, lifetime) {
      const start = now;
      // A tick goes before other work that is due at the same moment: a delay of one period costs one step.
      for (let k = 1; !lifetime.closed && tick(); k++) if (!lifetime.closed) advance(start + k * period, false);
      for (let task = agenda.first; task && !lifetime.closed; task = agenda.first) run(task);
    },
  };
}
