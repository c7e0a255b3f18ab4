import { type Judged, lift } from '@residua/core';
import type { Observable } from 'rxjs';
import type { PartOperator } from '../parts/part.js';

/** `pipe`, for operators whose order only the scenario knows. */
export function chain(operators: readonly (PartOperator | undefined)[]): PartOperator {
  return source =>
    operators.reduce<Observable<unknown>>((stream, next) => next?.(stream as Observable<never>) ?? stream, source);
}

/** Gives the latest verdict a name of the user's. */
export function renameVerdict(detector: string): PartOperator {
  return lift({
    name: 'renameVerdict',
    init: () => null,
    step: (_state, { verdicts }: Pick<Judged, 'verdicts'>) => ({
      verdicts: verdicts.map((verdict, i) => (i === verdicts.length - 1 ? { ...verdict, detector } : verdict)),
    }),
  });
}
