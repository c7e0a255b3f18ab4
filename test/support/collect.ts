import { from, type Observable, type OperatorFunction } from 'rxjs';

/** Everything that a synchronous stream emits. Its error is thrown. */
export function collect<Value>(stream: Observable<Value>): Value[] {
  const values: Value[] = [];
  const errors: unknown[] = [];
  stream.subscribe({ next: value => values.push(value), error: error => errors.push(error) });
  if (errors.length > 0) throw errors[0];
  return values;
}

/** What an operator makes of these inputs. */
export function through<In, Out>(operator: OperatorFunction<In, Out>, inputs: Iterable<In>): Out[] {
  return collect(operator(from(inputs)));
}
