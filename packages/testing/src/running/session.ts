import { type Checkpoint, count, type RunningGraph, requireFunction, runGraph } from '@residua/core';
import type { OperatorFunction } from 'rxjs';
import { thrownAt, Violation } from './violation.js';

/** Blocks that draw random numbers get the same ones in every run that is to be compared. */
export const SEED = 0;

export interface SessionOptions<Out> {
  readonly from?: Checkpoint;
  readonly seed?: number;
  /** Sees each output at the moment that it is emitted. */
  readonly onOutput?: (output: Out) => void;
}

/** One subscription to an operator, fed by hand. Whatever the operator throws becomes a violation at its step. */
export class Session<In, Out> {
  readonly outputs: Out[] = [];
  private readonly graph: RunningGraph<In>;
  private step = 0;
  private completed = false;
  private failure: Violation | undefined;

  constructor(operator: OperatorFunction<In, Out>, { from, seed = SEED, onOutput }: SessionOptions<Out> = {}) {
    this.graph = runGraph(
      requireFunction('The operator', operator),
      {
        next: output => {
          this.outputs.push(output);
          onOutput?.(output);
        },
        error: error => {
          this.failure = thrownAt(this.step, error);
        },
        complete: () => {
          this.completed = true;
        },
      },
      { from, seed },
    );
  }

  feed(frames: readonly In[]): this {
    for (const frame of frames) {
      this.graph.next(frame);
      this.throwFailure();
      this.step++;
    }
    return this;
  }

  /** Stops without completing, as a process that is shut down does. */
  suspend(): Checkpoint {
    const checkpoint = this.graph.checkpoint();
    this.graph.unsubscribe();
    return checkpoint;
  }

  end(): Out[] {
    this.graph.complete();
    this.graph.unsubscribe();
    this.throwFailure();
    if (this.completed) return this.outputs;
    throw new Violation(null, 'it did not complete with its source: only synchronous operators can be tested.');
  }

  throwFailure(): void {
    if (this.failure) throw this.failure;
  }
}

export function run<In, Out>(operator: OperatorFunction<In, Out>, frames: readonly In[], seed?: number): Out[] {
  return new Session(operator, { seed }).feed(frames).end();
}

/** For operators that must answer every frame, as estimators and detectors do. */
export function runInStep<In, Out>(operator: OperatorFunction<In, Out>, frames: readonly In[], seed?: number): Out[] {
  const outputs = run(operator, frames, seed);
  if (outputs.length === frames.length) return outputs;
  throw new Violation(null, `it gave ${count(outputs.length, 'output')} for ${count(frames.length, 'frame')}.`);
}
