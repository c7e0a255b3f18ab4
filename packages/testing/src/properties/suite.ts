import { describe, ResiduaError, requireFunction, requirePositive, type Simulated } from '@residua/core';
import { Zonotope } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import type { OperatorFunction } from 'rxjs';
import type { BoundedModel } from '../arbitraries/models.js';
import { requireArbitrary } from '../arbitraries/recipe.js';
import { RUN_OPTIONS } from '../running/define-property.js';
import { snapshot } from '../running/difference.js';
import type { OperatorUnderTest } from '../running/operator-under-test.js';
import type { RunOptions } from '../running/property.js';
import { Violation } from '../running/violation.js';
import { boundedTrials } from '../trials/bounded-trials.js';
import { gaussianTrials } from '../trials/gaussian-trials.js';
import { trialFrames } from '../trials/simulation.js';
import type { BoundedTrial, GaussianTrial, Trial, TrialsOptions } from '../trials/trial.js';
import { TRIAL_OPTIONS } from '../trials/trial-parts.js';

/** Makes the operator under test for a Gaussian model. `kalmanFilter` is one. */
export type GaussianFactory<Out> = (
  model: GaussianTrial['model'],
  options: { readonly initial: GaussianTrial['initial'] },
) => OperatorFunction<Simulated, Out>;

/** Makes the operator under test for a model with bounded noise. `zonotopicKalmanFilter` is one. */
export type BoundedFactory<Out> = (
  model: BoundedModel,
  options: { readonly initial: Zonotope },
) => OperatorFunction<Simulated, Out>;

/** What every suite of properties takes. */
export interface SuiteOptions<Tried> extends RunOptions, TrialsOptions {
  /** Your own trials, in place of those that the other options describe. */
  readonly trials?: Arbitrary<Tried>;
  /** The relative error that passes for rounding. Default 10⁻⁶. */
  readonly tolerance?: number;
}

export interface Suite<Tried, Out> extends OperatorUnderTest<Tried, Simulated, Out> {
  readonly tolerance: number;
}

export const SUITE_OPTIONS = [...RUN_OPTIONS, ...TRIAL_OPTIONS, 'trials', 'tolerance'] as const;

function requireOperator<Operator>(made: Operator): Operator {
  if (typeof made === 'function') return made;
  const advice = 'Wrap a predict/update object with fromFilter.';
  throw new Violation(null, `the factory gave ${describe(made)} instead of an operator. ${advice}`);
}

function suite<Tried extends Trial, Out>(
  options: SuiteOptions<Tried>,
  usual: (options: TrialsOptions) => Arbitrary<Tried>,
  operator: (trial: Tried) => OperatorFunction<Simulated, Out>,
): Suite<Tried, Out> {
  const shaping = TRIAL_OPTIONS.filter(key => options[key] !== undefined);
  if (options.trials !== undefined && shaping.length > 0) {
    throw new ResiduaError('INVALID_OPTION', `${shaping[0]} has no effect beside trials: give one or the other.`);
  }
  return {
    cases: requireArbitrary(
      'trials',
      options.trials ?? usual(Object.fromEntries(shaping.map(key => [key, options[key]]))),
    ),
    // A filter that works in place on its model or first state must not spoil the trial.
    operator: trial => requireOperator(operator(snapshot(trial) as Tried)),
    frames: trialFrames,
    tolerance: requirePositive('tolerance', options.tolerance ?? 1e-6),
  };
}

export function gaussianSuite<Out>(
  make: GaussianFactory<Out>,
  options: SuiteOptions<GaussianTrial>,
): Suite<GaussianTrial, Out> {
  requireFunction('The factory', make);
  return suite(options, gaussianTrials, ({ model, initial }) => make(model, { initial }));
}

export function boundedSuite<Out>(
  make: BoundedFactory<Out>,
  options: SuiteOptions<BoundedTrial>,
): Suite<BoundedTrial, Out> {
  requireFunction('The factory', make);
  return suite(options, boundedTrials, ({ model, initial }) =>
    make(model, { initial: new Zonotope(initial.center, initial.generators) }),
  );
}
