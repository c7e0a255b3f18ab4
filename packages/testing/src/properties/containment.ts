import type { Simulated } from '@residua/core';
import { dot, Zonotope } from '@residua/math';
import { listOf, type Rows } from '../arbitraries/draw.js';
import { transposed } from '../arbitraries/dynamics.js';
import { short, shortVector, Violation } from '../running/violation.js';
import { probe } from './observe.js';
import { minus, outputMatrix, outputResidual, outputVector, presentPart } from './read-output.js';

/** A `Zonotope`, or plain data of the same shape. */
export interface EmittedSet {
  readonly center: ArrayLike<number>;
  readonly generators: readonly ArrayLike<number>[];
}

/** What the properties read of a set estimator's frames. The residual is optional, and tested if it is there. */
export interface SetEstimatorOutput {
  readonly stateSet: EmittedSet;
  readonly residual?: ArrayLike<number>;
  readonly residualSet?: EmittedSet;
}

/** A set estimator's word that `point` lies in a set, whose centre is `error` away from it. */
export interface Enclosure {
  readonly step: number;
  readonly field: 'stateSet' | 'residualSet';
  readonly point: number[];
  readonly error: number[];
  readonly generators: Rows;
  /** The size of the numbers whose difference the error is, which sets its rounding. */
  readonly magnitude: number;
}

export function readEnclosures({ y, truth }: Simulated, output: SetEstimatorOutput, step: number): Enclosure[] {
  function enclosure(field: Enclosure['field'], whole: number[]): Enclosure {
    const center = outputVector(step, `${field}.center`, output?.[field]?.center, whole.length);
    const generators = outputMatrix(step, `${field}.generators`, output[field]?.generators, whole.length);
    const present = (vector: number[]): number[] => vector.filter(entry => !Number.isNaN(entry));
    return {
      step,
      field,
      point: present(whole),
      error: present(minus(whole, center)),
      generators: presentPart(generators, whole, false),
      magnitude: Math.hypot(...truth.state, ...center),
    };
  }
  const ofState = enclosure('stateSet', truth.state);
  if (output.residual === undefined || output.residualSet === undefined) return [ofState];
  const residual = outputResidual(step, output.residual, y);
  return residual.every(Number.isNaN) ? [ofState] : [enclosure('residualSet', residual), ofState];
}

export function requireEnclosed(enclosure: Enclosure, tolerance: number, when = ''): void {
  const { step, field, point, error, generators, magnitude } = enclosure;
  // A flat set has no room for the rounding of the simulation itself.
  const margin = 1e-3 * tolerance * (magnitude + Math.hypot(...generators.map(row => Math.hypot(...row))));
  const padded = generators.map((row, i) => [...row, ...error.map((_, j) => (i === j ? margin : 0))]);
  const set = new Zonotope(
    error.map(() => 0),
    padded,
  );
  if (set.contains(error.map(entry => entry / (1 + tolerance)))) return;

  const gauge = set.gauge(error);
  const what = `the ${field === 'stateSet' ? 'true state' : 'residual'} ${shortVector(point)} is outside ${field}`;
  const how = gauge < 1e4 ? `would have to be ${short(100 * (gauge - 1))}% larger` : 'is flat in that direction';
  throw new Violation(step, `${when}${what}: it is ${shortVector(error)} from the centre, and the set ${how}.`);
}

/** The axes, and in each coordinate plane the normals to the set's edges. For two states those are all its faces. */
function directionsFor(columns: Rows, n: number): Rows {
  const directions = listOf(n, i => listOf(n, j => Number(i === j)));
  for (const column of columns) {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) directions.push(listOf(n, at => (at === i ? column[j] : at === j ? -column[i] : 0)));
    }
  }
  return directions;
}

/**
 * Random corners seldom all push one way, so they miss a set that is a little too small. This finds how each entry
 * of the noise moves each error, and picks the corner that comes nearest to leaving a set, or leaves it furthest.
 */
export function worstNoise(size: number, enclosuresWith: (noise: readonly number[]) => Enclosure[]): number[] {
  const reach = (vectors: Rows, d: number[]): number => vectors.reduce((sum, v) => sum + Math.abs(dot(v, d)), 0);
  let worst = { ratio: 0, noise: listOf(size, () => 1) };
  for (const { quiet, responses } of probe(size, enclosuresWith)) {
    const columns = transposed(quiet.generators);
    for (const d of directionsFor(columns, quiet.error.length)) {
      const offset = dot(quiet.error, d);
      const room = reach(columns, d) + 1e-9 * (1 + quiet.magnitude) * Math.hypot(...d);
      const ratio = (Math.abs(offset) + reach(responses, d)) / room;
      if (ratio > worst.ratio)
        worst = { ratio, noise: responses.map(r => Math.sign(dot(r, d) * (offset < 0 ? -1 : 1)) + 0) };
    }
  }
  return worst.noise;
}
