import fc from 'fast-check';
import { operatorProperties } from 'residua/testing';
import {
  concat,
  EMPTY,
  from,
  identity,
  NEVER,
  Observable,
  type OperatorFunction,
  Subject,
  take,
  throwError,
} from 'rxjs';
import { expect, test } from 'vitest';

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

  const { independent, resumes } = operatorProperties({
    cases: fc.constant(inputs),
    operator: () => make(),
    frames: identity,
  });
  test(`${name} gives interleaved subscribers the output of one alone`, () => independent.replay(inputs));
  test(`${name} resumes from a checkpoint with identical output`, () => resumes.replay(inputs));
}
