import { describe, requireFunction } from '@residua/math';
import type { OperatorFunction } from 'rxjs';
import { transduce } from '../blocks/transduce.js';
import type { Measured, Timed } from './fields.js';
import { badFrame } from './read-frame.js';

/** What `toFrames` takes from one item of telemetry. Any other field passes through. */
export interface Sample extends Measured {
  /** When it was measured. Without it, the time of arrival stands in. */
  readonly t?: number | Date;
}

/** Turns your own telemetry into frames: `select` picks `y`, and `u` and `t` if there are any. */
export function toFrames<Item, Picked extends Sample>(
  select: (item: Item) => Picked,
): OperatorFunction<Item, Omit<Picked, 't'> & Timed> {
  requireFunction('The argument of toFrames', select);

  return transduce({
    name: 'toFrames',
    init: () => ({ k: 0 }),
    step(state, item, emit) {
      const sample = select(item);
      if (typeof sample?.y?.length !== 'number' || typeof sample.y === 'string') {
        throw badFrame(`y is ${describe(sample?.y)}: return { y } with a list of readings.`);
      }
      const t = sample.t instanceof Date ? sample.t.getTime() : (sample.t ?? Date.now());
      if (!Number.isFinite(t)) throw badFrame(`t is ${describe(t)}: give milliseconds or a valid Date.`);

      // Drivers often refill one buffer, and a frame must never change.
      const frame = Object.assign({}, sample, { k: state.k++, t, y: Array.from(sample.y) });
      emit(sample.u ? Object.assign(frame, { u: Array.from(sample.u) }) : frame);
    },
  });
}
