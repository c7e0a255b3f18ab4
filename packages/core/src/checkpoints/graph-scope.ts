import { describe, ResiduaError } from '@residua/math';
import { blockContext, type Scope } from '../blocks/scope.js';
import type { BlockContext, Stateful } from '../blocks/stateful.js';
import { type Checkpoint, restoreBlock, saveBlock } from './checkpoint.js';

/** Hands each block of one running graph its state, and remembers them all for checkpoints. */
export class GraphScope implements Scope {
  readonly seed: number | undefined;
  private readonly context: BlockContext;
  private readonly members: { readonly block: Stateful<unknown>; readonly state: unknown }[] = [];
  private from: Checkpoint | undefined;
  private started = false;
  private failure: unknown;
  private lost: string | undefined;

  constructor(seed: number | undefined, from: Checkpoint | undefined) {
    this.seed = seed;
    this.context = blockContext(seed);
    this.from = from;
  }

  claim<State>(block: Stateful<State>): State {
    if (this.started) {
      this.lose(`${block.name ?? 'a block'} started in the middle of the stream`);
      return block.init(this.context);
    }
    try {
      const saved = this.from?.blocks[this.members.length];
      const state = this.from ? restoreBlock(block, saved, this.context) : block.init(this.context);
      this.members.push({ block, state });
      return state;
    } catch (error) {
      this.failure ??= error;
      throw error;
    }
  }

  lose(what: string): void {
    this.lost ??= what;
  }

  /** Ends the start-up. Throws if a block could not start, or if the checkpoint holds more than the graph took. */
  finishStart(): void {
    const unused = this.from?.blocks[this.members.length];
    this.started = true;
    this.from = undefined;
    if (this.failure !== undefined) throw this.failure;
    if (unused) {
      const message = `The checkpoint is of another graph: it has ${describe(unused.name)}, which this lacks.`;
      throw new ResiduaError('CHECKPOINT_MISMATCH', message);
    }
  }

  checkpoint(): Checkpoint {
    if (this.lost) throw new ResiduaError('INVALID_CHECKPOINT', `This graph cannot be saved whole: ${this.lost}.`);
    const blocks = this.members.map(({ block, state }) => saveBlock(block, state));
    return { format: 'residua-checkpoint', version: 1, blocks };
  }
}
