import type { SchedulerLike, Subscription } from 'rxjs';

/** An RxJS scheduler that can also pace a loop. Pass it to `delay`, `timeout` or `bufferTime`. */
export interface Clock extends SchedulerLike {
  /** Calls `tick` now and then every `period` ms, until it returns false or `lifetime` closes. */
  pace(period: number, tick: () => boolean, lifetime: Subscription): void;
}
