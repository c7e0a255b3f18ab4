import { checkOptions, requireFunction } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import type { OperatorFunction } from 'rxjs';
import { requireArbitrary } from '../arbitraries/recipe.js';
import { difference, snapshot } from './difference.js';
import { run } from './session.js';

/** Any operator under test, with the cases to try it on. */
export interface OperatorUnderTest<Case, In, Out> {
  /** Keep them plain data, so that a counterexample can be pasted. */
  readonly cases: Arbitrary<Case>;
  /** Makes the input: the same for the same `run`, and for statistical properties independent between runs. */
  frames(example: Case, run: number): readonly In[];
  /** Makes the operator for a case. Write it after `frames`, from which TypeScript infers its input. */
  operator(example: Case): OperatorFunction<In, Out>;
}

export function checkUnderTest<Case, In, Out>(owner: string, tested: OperatorUnderTest<Case, In, Out>): void {
  checkOptions(owner, tested, ['cases', 'operator', 'frames']);
  requireArbitrary('cases', tested.cases);
  requireFunction('operator', tested.operator);
  requireFunction('frames', tested.frames);
}

/**
 * Gives operators for many runs of one case. Making one may cost far more than a run, so one serves for all,
 * unless it remembers its last run: that fault has a property of its own, and should not fail the others.
 */
export function reusable<In, Out>(
  make: () => OperatorFunction<In, Out>,
  frames: () => readonly In[],
): () => OperatorFunction<In, Out> {
  const operator = make();
  const remembers = difference(snapshot(run(operator, frames())), snapshot(run(operator, frames())));
  return remembers ? make : () => operator;
}
