import type { Simulated } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import type { OperatorFunction } from 'rxjs';
import { requireFastCheck } from '../fast-check.js';
import { defineProperty } from '../running/define-property.js';
import type { Property, RunOptions } from '../running/property.js';
import { short, Violation } from '../running/violation.js';
import { trialFrames } from '../trials/simulation.js';
import { isBounded, type Trial } from '../trials/trial.js';
import {
  type Basis,
  type CoordinatesCase,
  frameIn,
  mixedBasis,
  perAxis,
  trialIn,
  type UnitsCase,
  unitsBasis,
} from './change-of-basis.js';
import { observe } from './observe.js';

/** A number that must not depend on the basis, and the size against which a change in it is judged. */
export interface Quantity {
  readonly name: string;
  readonly value: number;
  readonly scale: number;
}

/** How to read an output in the trial's own terms. */
export interface Reading {
  /** Turns states into those of the trial. */
  readonly back: Matrix;
  /** A scale for states whose value and spread have both cancelled to rounding. */
  readonly floor: number;
}

export interface Invariant<Tried, Out> {
  /** What stays the same, such as `the estimate`. */
  readonly name: string;
  readonly cases: Arbitrary<Tried>;
  operator(trial: Tried): OperatorFunction<Simulated, Out>;
  /** `frame` is the trial's own. */
  quantities(frame: Simulated, output: Out, step: number, reading: Reading): Quantity[];
  readonly tolerance: number;
}

/** What holds whatever the numbers are measured in. */
export type InvarianceProperties<Tried> = {
  readonly units: Property<UnitsCase<Tried>>;
  readonly coordinates: Property<CoordinatesCase<Tried>>;
};

function floorOf(trial: Trial): number {
  const start = isBounded(trial)
    ? [...trial.initial.center, ...trial.initial.generators.flat()]
    : [...trial.initial.mean, ...trial.initial.covariance.map((row, i) => Math.sqrt(row[i]))];
  return 1e-4 * Math.hypot(...start, ...trial.model.B.flat());
}

export function invarianceFor<Tried extends Trial, Out>(
  { name, cases: trial, operator, quantities, tolerance }: Invariant<Tried, Out>,
  options: RunOptions,
): InvarianceProperties<Tried> {
  function verify(tried: Tried, basis: Basis, what: string): void {
    const frames = trialFrames(tried);
    const floor = floorOf(tried);
    const measure = (told: Tried, given: Simulated[], back: Matrix): Quantity[][] =>
      observe(operator(told), given, (_, output, step) => quantities(frames[step], output, step, { back, floor }));
    const expected = measure(tried, frames, Matrix.eye(basis.states.rows));
    const actual = measure(
      trialIn(tried, basis),
      frames.map(frame => frameIn(frame, basis)),
      inverse(basis.states),
    );

    for (const [step, list] of expected.entries()) {
      for (const [i, { name, value, scale }] of list.entries()) {
        const other = actual[step][i].value;
        if (Object.is(other, value) || Math.abs(other - value) <= tolerance * scale) continue;
        const change = `${short(other, 7)} instead of ${short(value, 7)} (off by ${short(Math.abs(other - value))})`;
        throw new Violation(step, `worked out in other ${what}, ${name} comes to ${change}.`);
      }
    }
  }

  const fc = requireFastCheck();
  const plain = { noNullPrototype: true };
  return {
    units: defineProperty<UnitsCase<Tried>>(
      {
        key: 'units',
        name: `${name} is the same in any units`,
        cases: fc.record({ trial, units: perAxis(1, 10, 0.1, 1e3, 1e-3, 1e6, 1e-6) }, plain),
        verify: example => verify(example.trial, unitsBasis(example), 'units'),
      },
      options,
    ),
    coordinates: defineProperty<CoordinatesCase<Tried>>(
      {
        key: 'coordinates',
        name: `${name} is the same in any coordinates`,
        cases: fc.record({ trial, mixing: perAxis(0, 1, -1, 0.5, -0.5) }, plain),
        verify: example => verify(example.trial, mixedBasis(example), 'coordinates'),
      },
      options,
    ),
  };
}
