import type { Observable } from 'rxjs';

/** The last value of a stream that ends at once. */
export function lastOf<Value>(stream: Observable<Value>): Value {
  const seen: { value?: Value; errors: unknown[] } = { errors: [] };
  stream.subscribe({ next: value => Object.assign(seen, { value }), error: error => seen.errors.push(error) });
  if (seen.errors.length > 0) throw seen.errors[0];
  return seen.value as Value;
}
