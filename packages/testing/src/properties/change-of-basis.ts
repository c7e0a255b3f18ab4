import type { Simulated } from '@residua/core';
import { congruence, flatten, fromRows, multiply } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { listOf, type Rows, rowsOf } from '../arbitraries/draw.js';
import { mapMatrices } from '../arbitraries/simpler-models.js';
import { requireFastCheck } from '../fast-check.js';
import { isBounded, type Trial } from '../trials/trial.js';

/** A number for each state, input and output. A list that is too short repeats. */
export type PerAxis = Readonly<Record<'states' | 'inputs' | 'outputs', number[]>>;

/** A trial, and the factors that turn its numbers into other units. */
export interface UnitsCase<Tried> {
  readonly trial: Tried;
  readonly units: PerAxis;
}

/** A trial, and how much of its neighbours is mixed into each entry. */
export interface CoordinatesCase<Tried> {
  readonly trial: Tried;
  readonly mixing: PerAxis;
}

/** `x′ = states · x`, and likewise for `u` and `y`. */
export type Basis = Readonly<Record<keyof PerAxis, Matrix>>;

export function perAxis(...choices: number[]): Arbitrary<PerAxis> {
  const fc = requireFastCheck();
  const list = fc.array(fc.constantFrom(...choices), { minLength: 1, maxLength: 4 });
  return fc.record({ states: list, inputs: list, outputs: list }, { noNullPrototype: true });
}

function basisOf({ model }: Trial, values: PerAxis, make: (entries: number[]) => Matrix): Basis {
  const along = (list: number[], size: number): Matrix =>
    size === 0 ? new Matrix(0, 0) : make(listOf(size, i => list[i % list.length]));
  return {
    states: along(values.states, model.A.length),
    inputs: along(values.inputs, model.B[0].length),
    outputs: along(values.outputs, model.C.length),
  };
}

export function unitsBasis({ trial, units }: UnitsCase<Trial>): Basis {
  return basisOf(trial, units, entries => Matrix.diag(entries));
}

/** A lower times an upper unit bidiagonal matrix: never singular, and not orthogonal, which would hide a transpose. */
export function mixedBasis({ trial, mixing }: CoordinatesCase<Trial>): Basis {
  const lossy = trial.steps.some(step => step.missing);
  // A lost reading has no counterpart among mixed ones.
  return basisOf(trial, lossy ? { ...mixing, outputs: [0] } : mixing, entries => {
    const band = (side: number): Matrix =>
      fromRows(rowsOf(entries.length, entries.length, (i, j) => (i - j === side ? entries[i] : Number(i === j))));
    return band(1).mmul(band(-1));
  });
}

export const applied = (M: Matrix, x: readonly number[]): number[] => multiply(flatten(M), x);

export const imageOf = (M: Matrix, G: Rows): Rows => (G[0].length === 0 ? G : M.mmul(fromRows(G)).to2DArray());

export const covarianceIn = (M: Matrix, P: Rows): Rows => congruence(M, fromRows(P)).to2DArray();

/** The same model and first knowledge, told in another basis. */
export function trialIn<Tried extends Trial>(trial: Tried, basis: Basis): Tried {
  const model = mapMatrices(trial.model, (M, [down, across], letter) => {
    const left = basis[down as keyof Basis];
    if (letter === 'W' || letter === 'V') return covarianceIn(left, M);
    const image = imageOf(left, M);
    const right: Matrix | undefined = basis[across as keyof Basis];
    return right && right.rows > 0 ? fromRows(image).mmul(inverse(right)).to2DArray() : image;
  });
  const T = basis.states;
  const initial = isBounded(trial)
    ? { center: applied(T, trial.initial.center), generators: imageOf(T, trial.initial.generators) }
    : { mean: applied(T, trial.initial.mean), covariance: covarianceIn(T, trial.initial.covariance) };
  return { ...trial, model, initial };
}

export function frameIn(frame: Simulated, { states, inputs, outputs }: Basis): Simulated {
  const [honest, u] = [applied(outputs, frame.truth.y), applied(inputs, frame.u)];
  const y = honest.map((reading, i) => (Number.isNaN(frame.y[i]) ? Number.NaN : reading));
  return { ...frame, y, u, truth: { ...frame.truth, y: honest, u, state: applied(states, frame.truth.state) } };
}
