import type { Random } from '@residua/math';

/** What a block can ask for when it starts. */
export interface BlockContext {
  /** The seed of the simulation that the block runs in; undefined on a log or a live stream. */
  readonly seed: number | undefined;
  /** A stream of its own, from `seed` if given, or else the simulation's seed, or else 0. Keep it in the state. */
  random(name: string, seed?: number): Random;
}

/** The part of a block that concerns its state. */
export interface Stateful<State> {
  /** Names the block in errors and checkpoints. */
  readonly name?: string;
  /** The settings that give the state its meaning. A checkpoint made with other settings is refused. */
  readonly config?: unknown;
  /** Makes the state, once for each subscription: JSON values, `NaN`, typed arrays, `Map`s and `Random`s. */
  init(context: BlockContext): State;
  /** What a checkpoint holds, where that is not the state itself. */
  save?(state: State): unknown;
  /** Rebuilds the state from what was saved, where that is more than taking it as it is. */
  restore?(saved: unknown, context: BlockContext): State;
}

/** The same settings and hooks as a plain object. A spread would lose the methods of a block written as a class. */
export function statefulPart<State>(block: Stateful<State>): Stateful<State> {
  return {
    name: block.name,
    config: block.config,
    init: block.init.bind(block),
    save: block.save?.bind(block),
    restore: block.restore?.bind(block),
  };
}
