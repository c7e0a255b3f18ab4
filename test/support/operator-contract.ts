import { type Checkpoint, checkpointed } from '@residua/core';
import { concat, EMPTY, from, NEVER, Observable, type OperatorFunction, Subject, take, throwError } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from './collect.js';

/** Declares the tests that every operator must pass as an RxJS citizen. `inputs` must make it emit at least once. */
export function testOperatorContract<In, Out>(
  name: string,
  make: () => OperatorFunction<In, Out>,
  inputs: readonly In[],
): void {
  test(`${name} follows its source: empty, endless, failing and unsubscribed`, () => {
    const events: unknown[] = [];
    const observer = { error: (error: unknown) => events.push(error), complete: () => events.push('complete') };
    const failure = new Error('the source failed');
    make()(EMPTY).subscribe(observer);
    make()(NEVER).subscribe(observer).unsubscribe();
    make()(
      concat(
        from(inputs),
        throwError(() => failure),
      ),
    ).subscribe(observer);
    expect(events).toEqual(['complete', failure]);

    const source = new Subject<In>();
    const subscription = make()(source).subscribe();
    expect(source.observed).toBe(true);
    subscription.unsubscribe();
    expect(source.observed).toBe(false);
  });

  test(`${name} stops a synchronous source when its subscriber leaves`, () => {
    let openAfterOutput = false;
    let emitted = false;
    const source = new Observable<In>(subscriber => {
      for (const input of inputs) {
        subscriber.next(input);
        if (emitted && !subscriber.closed) openAfterOutput = true;
      }
      subscriber.complete();
    });
    source.pipe(make(), take(1)).subscribe(() => {
      emitted = true;
    });
    expect({ emitted, openAfterOutput }).toEqual({ emitted: true, openAfterOutput: false });
  });

  test(`${name} gives two interleaved subscribers the output of one alone`, () => {
    const source = new Subject<In>();
    const shared = make()(source);
    const outputs: Out[][] = [[], []];
    for (const output of outputs) shared.subscribe(value => output.push(value));
    for (const input of inputs) source.next(input);
    source.complete();
    const alone = through(make(), inputs);
    expect(outputs).toEqual([alone, alone]);
  });

  test(`${name} resumes from a checkpoint with identical output`, () => {
    const cut = inputs.length >> 1;
    let saved: Checkpoint | undefined;
    const onCheckpoint = (checkpoint: Checkpoint): void => {
      saved = JSON.parse(JSON.stringify(checkpoint));
    };
    const before: Out[] = [];
    concat(from(inputs.slice(0, cut)), NEVER)
      .pipe(checkpointed(make(), { onCheckpoint }))
      .subscribe(value => before.push(value))
      .unsubscribe();
    const after = collect(from(inputs.slice(cut)).pipe(checkpointed(make(), { from: saved })));
    expect([...before, ...after]).toEqual(through(make(), inputs));
  });
}
