import { count, describe } from '../checks/describe.js';
import { checkOptions, requireBoolean, requireFunction, requireInteger } from '../checks/options.js';
import type { Random } from '../distributions/random.js';
import { allFinite, dot } from '../kernels/flat-matrix.js';
import { toFitting } from '../matrices/shapes.js';
import { toCovariance, toSymmetric } from '../matrices/symmetric.js';
import { type MatrixLike, toVector } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';
import { checkHalfWidths, checkParts, checkPoint } from './check-parts.js';
import { absoluteSum, alongDirection, covariationOf, type Generators, withBox } from './generators.js';
import { intersectStrip, type Strip } from './intersect-strip.js';
import { membershipOf, passingMembership } from './membership.js';
import { checkReduction, type ReductionOptions, reduceGenerators } from './reduce.js';
import { planarVertices } from './vertices.js';

/** A `Zonotope`, or one as plain data, such as `JSON.parse` gives back. */
export interface ZonotopeLike {
  readonly center: readonly number[];
  readonly generators: MatrixLike;
}

/** The set `{ center + generators·z }` with every entry of `z` in [−1, 1]. It never changes: methods return new sets. */
export class Zonotope {
  readonly center: readonly number[];
  /** A row for each dimension and a column for each generator. */
  readonly generators: readonly (readonly number[])[];

  constructor(center: readonly number[], generators: MatrixLike) {
    const parts = checkParts('', center, generators);
    this.center = parts.center;
    this.generators = parts.generators;
  }

  /** Brings back a zonotope that went through JSON or to another thread. */
  static from(set: ZonotopeLike): Zonotope {
    return toZonotope('set', set);
  }

  /** The box with these half-widths; one number serves for all. */
  static box(center: readonly number[], halfWidths: readonly number[] | number): Zonotope {
    const point = new Zonotope(center, []);
    return trustedZonotope(point.center, withBox(point.generators, checkHalfWidths(halfWidths, point.dimension)));
  }

  get dimension(): number {
    return this.center.length;
  }

  /** The number of generators. */
  get columns(): number {
    return this.generators[0].length;
  }

  /** Generators per dimension. */
  get order(): number {
    return this.columns / this.dimension;
  }

  /** Exact in any dimension. Rounding, about 10⁻¹³ of each coordinate's reach from zero, counts as inside. */
  contains(x: readonly number[]): boolean {
    return membershipOf(this.generators).contains(this.center, checkPoint('x', x, this.dimension));
  }

  /** The least factor by which the set, scaled about its centre, holds `x`. It is `Infinity` beside a flat set. */
  gauge(x: readonly number[]): number {
    return membershipOf(this.generators).gauge(this.center, checkPoint('x', x, this.dimension));
  }

  /** Does now the work that the first `contains` or `gauge` would do, and that all later ones share. */
  prepare(): this {
    membershipOf(this.generators);
    return this;
  }

  /** The largest `dᵀx` in the set. */
  support(d: readonly number[]): number {
    const direction = checkPoint('d', d, this.dimension);
    return dot(direction, this.center) + absoluteSum(alongDirection(this.generators, direction));
  }

  /** The half-widths of the bounding box. */
  halfWidths(): number[] {
    return this.generators.map(absoluteSum);
  }

  /** `P = H Hᵀ`, for the generators `H`. */
  covariation(): number[][] {
    return covariationOf(this.generators);
  }

  /** The weighted Frobenius radius, `√tr(weight·P)`. */
  radius(weight?: MatrixLike): number {
    if (weight === undefined) return Math.sqrt(this.generators.reduce((sum, row) => sum + dot(row, row), 0));
    const W = toCovariance('weight', weight, this.dimension, 'dimension');
    return Math.sqrt(Math.max(0, dot(W.to1DArray(), this.covariation().flat())));
  }

  /** The quadratic performance `cᵀS c + tr(S P)`, a set's counterpart of the mean of `xᵀS x`. */
  quadratic(S: MatrixLike): number {
    const moments = covariationOf(this.generators.map((row, i) => row.concat(this.center[i])));
    return dot(toSymmetric('S', S, this.dimension, 'dimension').to1DArray(), moments.flat());
  }

  /** The Minkowski sum with another set, or the set moved by a vector. */
  add(other: ZonotopeLike | readonly number[]): Zonotope {
    const moved = (by: readonly number[]): number[] => this.center.map((entry, i) => entry + by[i]);
    if (Array.isArray(other) || ArrayBuffer.isView(other)) {
      return finite(moved(checkPoint('The vector', other as number[], this.dimension)), this.generators);
    }
    const { center, generators } = toZonotope('other', other as ZonotopeLike, this.dimension);
    const joined = this.generators.map((row, i) => row.concat(generators[i]));
    return finite(moved(center), joined);
  }

  /** The image under `x ↦ M x`. */
  map(M: MatrixLike): Zonotope {
    const because = `the zonotope has ${count(this.dimension, 'dimension')}: M needs a column for each`;
    const rows = toFitting('M', M, { columns: this.dimension, because }).to2DArray();
    const center = rows.map(row => dot(row, this.center));
    const generators = rows.map(row => alongDirection(this.generators, row));
    return finite(center, generators);
  }

  /** The shadow on these coordinates, counted from 0. */
  project(coordinates: readonly number[]): Zonotope {
    const kept = toVector('coordinates', coordinates);
    if (kept.length === 0) throw new ResiduaError('SHAPE_MISMATCH', 'coordinates is empty: name at least one.');
    for (const [k, i] of kept.entries()) requireInteger(`coordinates[${k}]`, i, 0, this.dimension - 1);
    const pick = <Entry>(entries: readonly Entry[]): Entry[] => kept.map(i => entries[i]);
    return trustedZonotope(pick(this.center), pick(this.generators));
  }

  /** A set that holds this one and has at most `columns` generators. To drop any, allow one per dimension. */
  reduce(columns: number, options?: ReductionOptions): Zonotope {
    const reduction = checkReduction(this.dimension, columns, options, Math.min(this.dimension, this.columns));
    return trustedZonotope(this.center, reduceGenerators(this.generators, reduction));
  }

  /** A set that holds the part of this one inside the strip, or `undefined` if they do not meet. */
  intersectStrip(strip: Strip): Zonotope | undefined {
    const parts = intersectStrip(this, strip);
    return parts && finite(parts.center, parts.generators);
  }

  /** The corners of a planar set, anticlockwise. */
  vertices(): number[][] {
    return planarVertices(this.center, this.generators);
  }

  /** A point for which each entry of `z` is uniform, or ±1 with `corners`. It is not uniform over the set's volume. */
  sample(random: Pick<Random, 'uniform'>, options: { readonly corners?: boolean } = {}): number[] {
    requireFunction('random.uniform', random?.uniform);
    const corners = requireBoolean('corners', checkOptions('sample', options, ['corners']).corners ?? false);
    const z = this.generators[0].map(() => random.uniform(-1, 1)).map(entry => (corners ? Math.sign(entry) : entry));
    return this.center.map((entry, i) => entry + dot(this.generators[i], z));
  }
}

/** A zonotope around arrays that are known to be sound and never to change: no check and no copy. */
export function trustedZonotope(center: readonly number[], generators: Generators): Zonotope {
  const set: { center: readonly number[]; generators: Generators } = Object.create(Zonotope.prototype);
  set.center = center;
  set.generators = generators;
  return set as Zonotope;
}

function finite(center: readonly number[], generators: Generators): Zonotope {
  if (allFinite(center) && allFinite(generators.map(absoluteSum))) return trustedZonotope(center, generators);
  throw new ResiduaError('DIVERGED', 'The zonotope overflowed.');
}

/** A checked zonotope, with errors that call it `name`. */
export function toZonotope(name: string, set: ZonotopeLike, dimension?: number, per = 'dimension'): Zonotope {
  if (typeof set !== 'object' || set === null || set.center === undefined) {
    throw new ResiduaError('INVALID_OPTION', `${name} is ${describe(set)}: give a Zonotope or { center, generators }.`);
  }
  const { center, generators } = set instanceof Zonotope ? set : checkParts(`${name}.`, set.center, set.generators);
  if (dimension !== undefined) checkPoint(`${name}.center`, center, dimension, per);
  return set instanceof Zonotope ? set : trustedZonotope(center, generators);
}

/**
 * The gauge as a detector's score: above 1 exactly when the set does not contain `x`. A `passing` set is one that a
 * single frame brings; it is not prepared for the query, unless it has been already.
 */
export function setScore({ center, generators }: Zonotope, x: readonly number[], passing = false): number {
  return (passing ? passingMembership : membershipOf)(generators).score(center, checkPoint('x', x, center.length));
}
