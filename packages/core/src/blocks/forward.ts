import { type Observer, Subscriber } from 'rxjs';

/**
 * An observer for an operator's source that closes when `destination` does, even while a synchronous source
 * is still inside `subscribe`. A plain observer object cannot, so `take` would never stop such a source.
 * Errors and completion pass on unless they are handled.
 */
export function forward<In>(
  destination: Subscriber<never>,
  handlers: Pick<Observer<In>, 'next'> & Partial<Observer<In>>,
): Subscriber<In> {
  const upstream = new Subscriber<In>({
    next: handlers.next,
    error: handlers.error ?? ((error: unknown) => destination.error(error)),
    complete: handlers.complete ?? (() => destination.complete()),
  });
  destination.add(upstream);
  return upstream;
}
