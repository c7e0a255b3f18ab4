import { badFrame, checkOptions, describe, requireFunction, transduce } from '@residua/core';
import type { OperatorFunction } from 'rxjs';
import { addToTally, emptyTally, type Scores, scoresOf, type Tally } from './scorecard.js';

/** The options of `scores`. */
export interface ScoresOptions<Frame> {
  /** Whether a frame is attacked, or null where nobody knows, which leaves it out. By default `truth.attacked`. */
  readonly label?: (frame: Frame) => boolean | null;
}

/** Scores a stream's alarms against its labels, and emits the result when it completes. */
export function scores<Frame extends { readonly alarm: boolean }>(
  options: ScoresOptions<Frame> = {},
): OperatorFunction<Frame, Scores> {
  checkOptions('scores', options, ['label']);
  const fromTruth = (frame: object): unknown => (frame as { truth?: { attacked?: unknown } }).truth?.attacked;
  const label = requireFunction('label', options.label ?? fromTruth);

  return transduce<Frame, Scores, Tally>({
    name: 'scores',
    init: emptyTally,
    step(tally, frame) {
      if (typeof frame?.alarm !== 'boolean')
        throw badFrame(`alarm is ${describe(frame?.alarm)}: put a detector before it.`);
      const attacked = label(frame);
      if (typeof attacked === 'boolean') addToTally(tally, frame.alarm, attacked);
      else if (attacked !== null)
        throw badFrame(`the label is ${describe(attacked)}: give a label function that returns true, false or null.`);
    },
    flush: (tally, emit) => emit(scoresOf(tally)),
  });
}
