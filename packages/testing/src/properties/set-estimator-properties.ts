import { checkOptions, type Simulated } from '@residua/core';
import { COSTLY, defineProperty } from '../running/define-property.js';
import type { Property } from '../running/property.js';
import { shortVector } from '../running/violation.js';
import { simulate, trialFrames } from '../trials/simulation.js';
import type { BoundedTrial } from '../trials/trial.js';
import { applied, imageOf } from './change-of-basis.js';
import { readEnclosures, requireEnclosed, type SetEstimatorOutput, worstNoise } from './containment.js';
import { type InvarianceProperties, invarianceFor, type Quantity, type Reading } from './invariance.js';
import { observe, observer, PROBED_STEPS } from './observe.js';
import { type OperatorProperties, rulesFor } from './operator-properties.js';
import { outputMatrix, outputVector } from './read-output.js';
import { type BoundedFactory, boundedSuite, SUITE_OPTIONS, type SuiteOptions } from './suite.js';

/** What holds of a sound estimator for bounded noise. */
export type SetEstimatorProperties = OperatorProperties<BoundedTrial> &
  InvarianceProperties<BoundedTrial> &
  Readonly<Record<'containsState' | 'containsWorstCase', Property<BoundedTrial>>>;

function quantities(
  { truth: { state } }: Simulated,
  output: SetEstimatorOutput,
  step: number,
  { back, floor }: Reading,
): Quantity[] {
  const center = applied(back, outputVector(step, 'stateSet.center', output?.stateSet?.center, state.length));
  const generators = imageOf(back, outputMatrix(step, 'stateSet.generators', output.stateSet.generators, state.length));
  const size = floor + 1e-6 * Math.hypot(...center, ...generators.map(row => Math.hypot(...row)));
  return center.map((value, i) => ({
    name: `stateSet.center[${i}]`,
    value,
    scale: Math.hypot(value, size, ...generators[i]),
  }));
}

/** The properties of an estimator that adds `stateSet`, and perhaps a residual with its `residualSet`. */
export function setEstimatorProperties(
  make: BoundedFactory<SetEstimatorOutput>,
  options: SuiteOptions<BoundedTrial> = {},
): SetEstimatorProperties {
  const suite = boundedSuite(make, checkOptions('setEstimatorProperties', options, SUITE_OPTIONS));
  const { cases, operator, tolerance } = suite;

  function containsState(trial: BoundedTrial): void {
    const enclosures = observe(operator(trial), trialFrames(trial), readEnclosures).flat();
    for (const enclosure of enclosures) requireEnclosed(enclosure, tolerance);
  }

  function containsWorstCase(trial: BoundedTrial): void {
    const simulation = simulate({ ...trial, steps: trial.steps.slice(0, PROBED_STEPS) });
    const enclosuresWith = observer(() => operator(trial), simulation, readEnclosures);
    const noise = worstNoise(simulation.noise().length, enclosuresWith);
    const when = `with ${shortVector(noise)} in place of start and each step's w and v, `;
    for (const enclosure of enclosuresWith(noise)) requireEnclosed(enclosure, tolerance, when);
  }

  return {
    containsState: defineProperty(
      { key: 'containsState', name: 'the true state stays in the set', cases, verify: containsState },
      options,
    ),
    containsWorstCase: defineProperty(
      {
        key: 'containsWorstCase',
        name: 'the true state stays in the set under the worst noise that can be found',
        cases,
        share: COSTLY,
        verify: containsWorstCase,
      },
      options,
    ),
    ...invarianceFor({ name: "the set's centre", cases, operator, quantities, tolerance }, options),
    ...rulesFor(suite, options),
  };
}
