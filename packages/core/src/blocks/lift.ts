import { requireFunction } from '@residua/math';
import type { Observable } from 'rxjs';
import { checkFrame, markUnseen } from './in-place.js';
import { type Stateful, statefulPart } from './stateful.js';
import { transduce } from './transduce.js';

/** A step function over plain-data state, with no RxJS in it. */
export interface Block<Needs, Adds, State> extends Stateful<State> {
  /** Updates the state in place and returns the fields to add. It must not change the frame or an earlier result. */
  step(state: State, frame: Needs): Adds;
}

/** An operator that needs some fields of a frame and adds others. Every other field passes through, with its type. */
export type FrameOperator<Needs, Adds> = <Frame extends Needs>(source: Observable<Frame>) => Observable<Frame & Adds>;

/** Makes an operator of a block. Each subscriber gets its own state, and each frame is extended as a copy. */
export function lift<Needs extends object, Adds extends object, State>(
  block: Block<Needs, Adds, State>,
): FrameOperator<Needs, Adds> {
  requireFunction('init', block?.init);
  requireFunction('step', block.step);

  const extend = transduce<Needs, Needs & Adds, State>({
    ...statefulPart(block),
    // Object.assign is nine times as fast as a spread here.
    step: (state, frame, emit) => emit(Object.assign({}, frame, block.step(state, checkFrame(frame)))),
  });
  return ((source: Observable<Needs>) => markUnseen(extend(source))) as FrameOperator<Needs, Adds>;
}
