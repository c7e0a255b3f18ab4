import { requireFunction } from '@residua/core';
import { asyncScheduler, type SchedulerLike, type Subscription } from 'rxjs';

/** A JavaScript timer that is set for longer than this fires at once. */
const LONGEST_WAIT = 2 ** 31 - 1;

export function requireClock(clock: SchedulerLike = asyncScheduler): SchedulerLike {
  requireFunction('clock.schedule', clock?.schedule);
  return clock;
}

/**
 * Returns a function that asks to be woken at a time, and does nothing while a wake-up is pending. So a deadline
 * that every frame pushes back costs no timer a frame: `wake` looks at the time and asks again if it is early.
 */
export function alarmClock(
  clock: SchedulerLike,
  lifetime: Subscription,
  wake: (now: number) => void,
): (time: number) => void {
  let pending: Subscription | undefined;
  lifetime.add(() => pending?.unsubscribe());
  function ring(): void {
    pending?.unsubscribe();
    pending = undefined;
    wake(clock.now());
  }
  return time => {
    if (pending || lifetime.closed) return;
    pending = clock.schedule(ring, Math.min(Math.max(0, time - clock.now()), LONGEST_WAIT));
  };
}
