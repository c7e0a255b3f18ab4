import {
  checkOptions,
  claimState,
  type DropOptions,
  dropReporter,
  forward,
  type LineDesign,
  readDesign,
  requireBoolean,
  requireInteger,
  requirePositive,
  withPlace,
} from '@residua/core';
import { Observable, type OperatorFunction, type SchedulerLike } from 'rxjs';
import { alarmClock, requireClock } from '../alignment/alarm-clock.js';
import { type Flight, type JoinedPart, PartsInFlight } from './parts-in-flight.js';
import type { StageReading } from './stage-reading.js';

/** The options of `joinParts`. */
export interface JoinPartsOptions extends DropOptions {
  /** How long after its first reading a part is given up, in ms. */
  readonly timeout: number;
  /** The most parts in flight. One more pushes out the oldest. Default 10,000. */
  readonly limit?: number;
  /** Finish a part as soon as the last stage reports. Use it where readings arrive in order. Default false. */
  readonly finishOnLast?: boolean;
  /** Keeps time while no readings come. By default, real time. */
  readonly clock?: SchedulerLike;
}

/**
 * Joins the stages' readings into one frame for each part. A part that is given up is passed on too, with what it
 * has. Time follows the readings' `t`, so a log gives what the live stream gave; in a silence the clock carries it on.
 */
export function joinParts(design: LineDesign, options: JoinPartsOptions): OperatorFunction<StageReading, JoinedPart> {
  const sensors = readDesign('joinParts', design).map(({ C }) => C.rows);
  checkOptions('joinParts', options, ['timeout', 'limit', 'finishOnLast', 'clock', 'onDrop']);
  const clock = requireClock(options.clock);
  const rules = {
    sensors,
    timeout: requirePositive('timeout', options.timeout),
    limit: requireInteger('limit', options.limit ?? 10_000, 1, 100_000),
    finishOnLast: requireBoolean('finishOnLast', options.finishOnLast ?? false),
    report: dropReporter('joinParts', options),
  };
  const init = (): Flight => ({ k: 0, now: Number.NEGATIVE_INFINITY, open: new Map(), closed: new Map() });

  return source =>
    new Observable<JoinedPart>(subscriber => {
      const flight = claimState({ name: 'joinParts', config: { sensors }, init });
      const parts = new PartsInFlight(rules, flight, part => subscriber.next(part));
      // How far the clock was ahead of the readings' time at the last reading.
      let lead = clock.now() - flight.now;
      const wakeAt = alarmClock(clock, subscriber, now => {
        // Rounding in the difference must not leave a part that is due for ever.
        parts.expire(now >= parts.due + lead ? Math.max(parts.due, now - lead) : now - lead);
        watch();
      });
      function watch(): void {
        if (flight.open.size > 0) wakeAt(parts.due + lead);
      }

      watch();
      source.subscribe(
        forward<StageReading>(subscriber, {
          next(reading) {
            try {
              const arrival = clock.now();
              parts.add(reading, arrival);
              lead = arrival - flight.now;
              watch();
            } catch (error) {
              subscriber.error(withPlace('joinParts', error));
            }
          },
          complete() {
            parts.flush();
            subscriber.complete();
          },
        }),
      );
    });
}
