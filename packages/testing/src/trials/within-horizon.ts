import { fromRows, largestEntry, spectralRadius } from '@residua/math';
import type { Trial } from './trial.js';

const MOST_GROWTH = 1e5;

/** Ends a trial before an unstable plant has grown so far that rounding of its state would pass for a filter's error. */
export function withinHorizon<Tried extends Trial>(trial: Tried): Tried {
  const A = fromRows(trial.model.A);
  if (spectralRadius(A) < 0.999) return trial;
  const limit = MOST_GROWTH * largestEntry(A);
  let length = 0;
  for (let power = A; length < trial.steps.length && largestEntry(power) <= limit; power = power.mmul(A)) length++;
  return { ...trial, steps: trial.steps.slice(0, length) };
}
