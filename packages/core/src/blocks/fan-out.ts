import { Observable, type Observer, Subject, type Subscriber } from 'rxjs';
import { markUnseen } from './in-place.js';

/** Whatever it observes goes to every subscriber of `stream`. */
export interface FanOut<Value> extends Observer<Value> {
  readonly stream: Observable<Value>;
}

/**
 * A `Subject` for a graph's input, without its 40 ns a value. If the values are `unseen` frames they stay so:
 * the last branch gets the frame, and the others get copies.
 */
export function fanOut<Value>(unseen = false): FanOut<Value> {
  const ended = new Subject<never>();
  let branches: readonly Subscriber<Value>[] = [];

  const stream = new Observable<Value>(branch => {
    branches = [...branches, branch];
    ended.subscribe(branch);
    return () => {
      branches = branches.filter(other => other !== branch);
    };
  });

  return {
    stream: unseen ? markUnseen(stream) : stream,
    next(value) {
      const listening = branches;
      const last = listening.length - 1;
      for (let i = 0; i <= last; i++) listening[i].next(unseen && i < last ? Object.assign({}, value) : value);
    },
    error: error => ended.error(error),
    complete: () => ended.complete(),
  };
}
