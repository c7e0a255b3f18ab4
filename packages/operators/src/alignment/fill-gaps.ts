import {
  badFrame,
  checkOptions,
  type DropOptions,
  describe,
  dropReporter,
  type FrameOperator,
  type Measured,
  requireInteger,
  requirePositive,
  transduce,
} from '@residua/core';
import { MAX_GAP, type Positioned, readField, readPosition, requireField } from './position.js';

/** The options of `fillGaps`. */
export interface FillGapsOptions<By extends string = 't'> extends DropOptions {
  /** The field that shows a gap: a time or a sequence number. Default `t`. */
  readonly by?: By;
  /** How far `by` moves in one step. It is needed for `t`, and 1 by default for any other field. */
  readonly period?: number;
  /** The most frames that are made for one gap. The rest of it is skipped and reported. Default 1,000. */
  readonly maxGap?: number;
}

/** What `fillGaps` adds. */
export interface Filled {
  /** The step number, which counts the steps of gaps too. */
  readonly k: number;
  /** Whether this frame stands in for one that never came. */
  readonly filled: boolean;
}

type Frame = Measured & Partial<Filled> & { readonly t?: number };

/**
 * Makes a frame with no readings for each step that is missing, so that an estimator predicts across the gap.
 * Its other fields, `u` among them, repeat those of the frame before the gap.
 */
export function fillGaps<const By extends string = 't'>(
  options: FillGapsOptions<By>,
): FrameOperator<Measured & Positioned<NoInfer<By>>, Filled> {
  checkOptions('fillGaps', options, ['by', 'period', 'maxGap', 'onDrop']);
  const by = requireField('by', options.by ?? 't');
  const period = requirePositive('period', options.period ?? (by === 't' ? undefined : 1));
  const maxGap = requireInteger('maxGap', options.maxGap ?? MAX_GAP, 0, 1_000_000);
  const report = dropReporter('fillGaps', options);

  function standIn(last: Frame & Filled, next: Frame, step: number, steps: number): Frame {
    const timed = typeof last.t === 'number' && typeof next.t === 'number';
    return Object.assign({}, last, timed ? { t: last.t + ((next.t - last.t) * step) / steps } : {}, {
      k: last.k + step,
      [by]: readPosition(last, by) + step * period,
      y: Array.from(last.y, () => Number.NaN),
      filled: true,
    });
  }

  return transduce<Frame, Frame, { last: (Frame & Filled) | null }>({
    name: 'fillGaps',
    config: { by, period },
    init: () => ({ last: null }),
    step(state, frame, emit) {
      const position = readPosition(frame, by);
      if (typeof frame.y?.length !== 'number') throw badFrame(`y is ${describe(frame.y)}: it must be a list.`);
      const { last } = state;
      const leap = last ? Math.round((position - readPosition(last, by)) / period) : 1;
      const steps = Math.min(Math.max(1, leap), Number.MAX_SAFE_INTEGER);
      const k = by === 'k' ? position : last ? last.k + steps : (frame.k ?? 0);
      const current = Object.assign({}, frame, { k, filled: false });
      state.last = current;

      if (steps - 1 > maxGap) {
        const message = `${steps - 1} steps are missing before ${by} = ${position}; ${maxGap} were filled.`;
        report('gap', message, { plant: readField(frame, 'plant'), count: steps - 1 - maxGap });
      }
      for (let step = 1; last && step < steps && step <= maxGap; step++) emit(standIn(last, frame, step, steps));
      emit(current);
    },
  }) as FrameOperator<Measured & Positioned<By>, Filled>;
}
