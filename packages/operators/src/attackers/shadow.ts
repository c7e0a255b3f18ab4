import { badFrame, type Checkpoint, type Judged, type Residual, type RunningGraph, runGraph } from '@residua/core';
import type { OperatorFunction } from 'rxjs';

/** What an attacker reads from its copy of the defence. */
export type Reaction = Pick<Judged, 'score'> & Partial<Residual>;

/** An attacker's own copy of a defence, on which it can try a frame out before sending it. */
export class Shadow<Frame> {
  private readonly defence: OperatorFunction<Frame, Reaction>;
  private readonly running: RunningGraph<Frame>;
  private saved: Checkpoint | undefined;
  private reaction: Reaction | undefined;
  private failure: { readonly error: unknown } | undefined;

  constructor(defence: OperatorFunction<Frame, Reaction>, from?: Checkpoint) {
    this.defence = defence;
    this.running = runGraph(
      defence,
      {
        next: reaction => {
          this.reaction = reaction;
        },
        error: error => {
          this.failure = { error };
        },
        complete() {},
      },
      { from },
    );
  }

  checkpoint(): Checkpoint {
    this.saved ??= this.running.checkpoint();
    return this.saved;
  }

  /** Moves on by one frame. */
  send(frame: Frame): Reaction {
    this.saved = undefined;
    this.running.next(frame);
    const { reaction, failure } = this;
    this.reaction = undefined;
    if (failure) throw failure.error;
    if (reaction?.score === undefined) throw badFrame('against must answer each frame at once, with a score.');
    return reaction;
  }

  /** What `send` would return, without moving on. */
  rehearse(frame: Frame): Reaction {
    const copy = new Shadow(this.defence, this.checkpoint());
    try {
      return copy.send(frame);
    } finally {
      copy.running.unsubscribe();
    }
  }
}
