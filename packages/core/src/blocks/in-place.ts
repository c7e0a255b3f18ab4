import { describe } from '@residua/math';
import type { Observable } from 'rxjs';
import { badFrame } from '../frames/read-frame.js';
import type { FrameOperator } from './lift.js';
import type { Stateful } from './stateful.js';
import { transduce } from './transduce.js';

// Copying a frame costs more than a step of a small filter. Where one block feeds the next directly, nobody else can
// have seen the frame between them, so the second may finish it instead of copying it. That fuses a chain of blocks.
const unseen: WeakSet<Observable<unknown>> = /* @__PURE__ */ new WeakSet();

/** Promises that each frame of this stream is new, goes to one subscriber, and is kept by nobody. */
export function markUnseen<Frame>(stream: Observable<Frame>): Observable<Frame> {
  unseen.add(stream);
  return stream;
}

export function isUnseen(stream: Observable<unknown>): boolean {
  return unseen.has(stream);
}

export function checkFrame<Frame>(frame: Frame): Frame {
  if (typeof frame === 'object' && frame !== null) return frame;
  throw badFrame(`the frame is ${describe(frame)}, not an object.`);
}

/** A frame whose `Adds` are still to be written. */
export type Draft<Needs, Adds> = Needs & { -readonly [Field in keyof Adds]?: Adds[Field] };

/** A block for the hottest paths. It writes its fields onto a frame that is its own, and must not keep that frame. */
export interface InPlaceBlock<Needs, Adds, State> extends Stateful<State> {
  write(state: State, frame: Draft<Needs, Adds>): void;
}

/** `lift` for a block that writes in place. Seen from outside, frames are still never changed. */
export function liftInPlace<Needs extends object, Adds extends object, State>(
  block: InPlaceBlock<Needs, Adds, State>,
): FrameOperator<Needs, Adds> {
  const { write } = block;
  const operator = (source: Observable<Needs>): Observable<Needs> => {
    const own = isUnseen(source);
    const step = (state: State, frame: Needs, emit: (frame: Needs) => void): void => {
      const draft = own ? frame : Object.assign({}, checkFrame(frame));
      write(state, draft);
      emit(draft);
    };
    return markUnseen(transduce({ ...block, step })(source));
  };
  return operator as FrameOperator<Needs, Adds>;
}
