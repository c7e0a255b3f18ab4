import { checkOptions, requireBoolean, type Simulated } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import { scaled } from '../arbitraries/draw.js';
import { requireFastCheck } from '../fast-check.js';
import { COSTLY, type Definition, defineProperty } from '../running/define-property.js';
import { weighEvidence } from '../running/evidence.js';
import type { Property } from '../running/property.js';
import { simulate, trialFrames } from '../trials/simulation.js';
import type { GaussianTrial } from '../trials/trial.js';
import { applied, covarianceIn } from './change-of-basis.js';
import { type EstimatorOutput, readClaims } from './claims.js';
import { ErrorSample } from './consistency.js';
import { requireExactCovariance } from './exact-covariance.js';
import { type InvarianceProperties, invarianceFor, type Quantity, type Reading } from './invariance.js';
import { observe, observer, PROBED_STEPS } from './observe.js';
import { type OperatorProperties, rulesFor } from './operator-properties.js';
import { outputMatrix, outputVector } from './read-output.js';
import { type GaussianFactory, gaussianSuite, SUITE_OPTIONS, type SuiteOptions } from './suite.js';
import { requireValidCovariance } from './valid-covariance.js';

/** The options of `estimatorProperties`. */
export interface EstimatorPropertiesOptions extends SuiteOptions<GaussianTrial> {
  /** Let the covariance overstate the error, though never understate it. Default false. */
  readonly conservative?: boolean;
}

/** What holds of a sound estimator for Gaussian noise. */
export type EstimatorProperties = OperatorProperties<GaussianTrial> &
  InvarianceProperties<GaussianTrial> &
  Readonly<Record<'validCovariance' | 'consistent' | 'exactCovariance', Property<GaussianTrial>>>;

/**
 * Covariance updates lose their digits when little is known at first and the sensors are good. At 10⁶ the short
 * form `(I − K C) P` does, while Joseph's form keeps them until about 10⁸.
 */
function withVagueStarts(trials: Arbitrary<GaussianTrial>): Arbitrary<GaussianTrial> {
  const fc = requireFastCheck();
  return fc.tuple(trials, fc.constantFrom(1, 1e3, 1e6, 1e6, 1e6, 1e6)).map(([trial, factor]) => ({
    ...trial,
    initial: { ...trial.initial, covariance: scaled(trial.initial.covariance, factor) },
  }));
}

function quantities(
  { truth: { state } }: Simulated,
  output: EstimatorOutput,
  step: number,
  { back, floor }: Reading,
): Quantity[] {
  const n = state.length;
  const x = applied(back, outputVector(step, 'estimate', output?.estimate, n));
  const P = covarianceIn(back, outputMatrix(step, 'covariance', output.covariance, n, n));
  const largest = Math.max(...P.map((row, i) => row[i]));
  const deviations = P.map((row, i) => floor + Math.sqrt(Math.abs(row[i]) + 1e-8 * largest));
  const size = 1e-6 * Math.hypot(...x);
  return [
    ...x.map((value, i) => ({ name: `estimate[${i}]`, value, scale: Math.abs(value) + deviations[i] + size })),
    ...P.flatMap((row, i) =>
      row.map((value, j) => ({ name: `covariance[${i}][${j}]`, value, scale: deviations[i] * deviations[j] })),
    ),
  ];
}

/** The properties of an estimator that adds `estimate` and `covariance`, and perhaps a residual with its own. */
export function estimatorProperties(
  make: GaussianFactory<EstimatorOutput>,
  options: EstimatorPropertiesOptions = {},
): EstimatorProperties {
  checkOptions('estimatorProperties', options, [...SUITE_OPTIONS, 'conservative']);
  const suite = gaussianSuite(make, options);
  const { cases, operator, tolerance } = suite;
  const conservative = requireBoolean('conservative', options.conservative ?? false);
  const property = (definition: Definition<GaussianTrial>): Property<GaussianTrial> =>
    defineProperty(definition, options);

  return {
    validCovariance: property({
      key: 'validCovariance',
      name: 'the covariance stays symmetric and positive semidefinite',
      cases: withVagueStarts(cases),
      // Only about one case in twenty is ill conditioned enough to show a short-form update.
      share: 2,
      verify(trial) {
        const claims = observe(operator(trial), trialFrames(trial), readClaims).flat();
        for (const claim of claims) requireValidCovariance(claim, tolerance);
      },
    }),
    consistent: property({
      key: 'consistent',
      name: 'errors and residuals are consistent with their covariances',
      cases,
      share: COSTLY,
      statistical: true,
      verify(trial, risk) {
        const simulation = simulate(trial);
        const claimsWith = observer(() => operator(trial), simulation, readClaims);
        const samples: ErrorSample[] = [];
        const add = (run: number): void => {
          for (const [i, claim] of claimsWith(simulation.noise(run), run).entries()) {
            samples[i] ??= new ErrorSample(claim);
            samples[i].add(claim, tolerance);
          }
        };
        const gaussian = trial.model.multiplicative === undefined;
        weighEvidence(
          add,
          () =>
            samples.flatMap(sample => (gaussian ? sample.gaussianFindings(conservative) : sample.findingsForAnyLaw())),
          risk,
        );
      },
    }),
    exactCovariance: property({
      key: 'exactCovariance',
      name: "the covariance is exactly that of the error, as a linear filter's must be",
      cases,
      share: COSTLY,
      verify(trial) {
        const simulation = simulate({ ...trial, steps: trial.steps.slice(0, PROBED_STEPS) });
        const claimsWith = observer(() => operator(trial), simulation, readClaims);
        // Probing leaves multiplicative noise out, so it sees only a part of what such a filter must allow for.
        const partial = trial.model.multiplicative !== undefined;
        requireExactCovariance(simulation.noise(), claimsWith, { tolerance, conservative: conservative || partial });
      },
    }),
    ...invarianceFor({ name: 'the estimate', cases, operator, quantities, tolerance }, options),
    ...rulesFor(suite, options),
  };
}
