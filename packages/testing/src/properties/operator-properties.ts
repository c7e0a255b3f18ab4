import { checkOptions } from '@residua/core';
import { COSTLY, defineProperty, RUN_OPTIONS } from '../running/define-property.js';
import { checkUnderTest, type OperatorUnderTest } from '../running/operator-under-test.js';
import type { Property, RunOptions } from '../running/property.js';
import {
  ignoresTheClock,
  ignoresTruth,
  isCausal,
  leavesFramesUnchanged,
  type Rule,
  resumes,
  sharesNoState,
} from './operator-rules.js';

/** What holds of every operator. */
export type OperatorProperties<Case> = Readonly<
  Record<'causal' | 'ignoresTruth' | 'immutable' | 'independent' | 'resumes' | 'clocks', Property<Case>>
>;

export function rulesFor<Case, In, Out>(
  tested: OperatorUnderTest<Case, In, Out>,
  options: RunOptions,
): OperatorProperties<Case> {
  const property = (key: keyof OperatorProperties<Case>, name: string, rule: Rule): Property<Case> => {
    const verify = (example: Case): void | Promise<void> =>
      rule(
        () => tested.operator(example),
        () => tested.frames(example, 0),
      );
    return defineProperty({ key, name, cases: tested.cases, share: COSTLY, verify }, options);
  };
  return {
    causal: property('causal', 'no output depends on a later frame', isCausal),
    ignoresTruth: property('ignoresTruth', 'no output depends on truth', ignoresTruth),
    immutable: property('immutable', 'frames are left unchanged, both given and emitted', leavesFramesUnchanged),
    independent: property('independent', 'subscribers share no state', sharesNoState),
    resumes: property('resumes', 'a checkpoint resumes with identical output', resumes),
    clocks: property('clocks', 'the simulated and wall clocks give the same output', ignoresTheClock),
  };
}

/** The properties that hold of every operator, on cases of your own. The other suites include them. */
export function operatorProperties<Case, In, Out>(
  tested: OperatorUnderTest<Case, In, Out>,
  options: RunOptions = {},
): OperatorProperties<Case> {
  checkUnderTest('operatorProperties', tested);
  return rulesFor(tested, checkOptions('operatorProperties', options, RUN_OPTIONS));
}
