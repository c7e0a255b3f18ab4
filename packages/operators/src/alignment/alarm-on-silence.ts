import { checkOptions, forward, type Judged, judge, requirePositive, type Timed } from '@residua/core';
import { Observable, type SchedulerLike } from 'rxjs';
import { alarmClock, requireClock } from './alarm-clock.js';

/** The options of `alarmOnSilence`. */
export interface AlarmOnSilenceOptions {
  /** The longest silence that is no cause for alarm, in ms. */
  readonly after: number;
  /** By default, real time. */
  readonly clock?: SchedulerLike;
}

/** The alarm that stands in a stream for the frames that did not come. `k` is that of the last frame, or −1. */
export interface Silence extends Timed, Judged {
  readonly silent: true;
}

/**
 * Passes frames on, and adds one alarming frame whenever none has come for longer than `after`.
 * Put it after the detectors and before `incidents`.
 */
export function alarmOnSilence(
  options: AlarmOnSilenceOptions,
): <Frame extends object>(source: Observable<Frame>) => Observable<Frame | Silence> {
  checkOptions('alarmOnSilence', options, ['after', 'clock']);
  const after = requirePositive('after', options.after);
  const clock = requireClock(options.clock);

  return <Frame extends object>(source: Observable<Frame>) =>
    new Observable<Frame | Silence>(subscriber => {
      let heard = clock.now();
      let last: Partial<Timed> = {};
      // A frame that comes exactly `after` later is in time.
      const due = (): number => heard + after + 1;
      const wakeAt = alarmClock(clock, subscriber, now => {
        if (now < due()) return wakeAt(due());
        const silence = now - heard;
        const when = { k: last.k ?? -1, t: (last.t ?? heard) + silence, silent: true as const };
        subscriber.next(Object.assign(when, judge({}, 'alarmOnSilence', silence / after)));
      });

      wakeAt(due());
      source.subscribe(
        forward<Frame>(subscriber, {
          next(frame) {
            heard = clock.now();
            last = frame;
            wakeAt(due());
            subscriber.next(frame);
          },
        }),
      );
    });
}
