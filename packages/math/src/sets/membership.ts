import { allFinite, dot, zeros } from '../kernels/flat-matrix.js';
import { ZonotopePolygon } from '../kernels/zonotope-polygon.js';
import { type FaceFinder, ZonotopeSimplex } from '../kernels/zonotope-simplex.js';
import { type Generators, withBox } from './generators.js';
import { type RoundCoordinates, roundCoordinates } from './round-coordinates.js';
import { LEAST_WIDTH, SET_ROUNDING } from './rounding.js';

const FAR = Number.POSITIVE_INFINITY;

/** Gauge and membership for one list of generators, about any centre. */
export class Membership {
  private readonly generators: Generators;
  private readonly round: RoundCoordinates;
  private readonly faces: FaceFinder | undefined;
  private readonly offset: number[];
  private readonly point: number[];

  /** In the plane, a table of the edges pays only if the set is `kept` for many queries. */
  constructor(generators: Generators, kept = false) {
    this.generators = generators;
    this.round = roundCoordinates(generators);
    const G = this.round.generators;
    this.faces = G.length === 0 ? undefined : G.length === 2 && kept ? new ZonotopePolygon(G) : new ZonotopeSimplex(G);
    this.offset = zeros(generators.length);
    this.point = zeros(G.length);
  }

  /** The search may stop at a lower bound above `enough`. */
  gauge(center: readonly number[], x: readonly number[], enough = FAR): number {
    return this.locate(center, x) ? this.search(enough) : FAR;
  }

  /** A point is outside only if some direction parts it from the set by more than rounding. */
  contains(center: readonly number[], x: readonly number[]): boolean {
    if (!this.locate(center, x)) return false;
    const gauge = this.search(1 + 1e-9);
    if (gauge <= 1 && this.isLevel(center)) return true;
    if (gauge > 1 && this.clearsRounding(center, gauge)) return false;
    // Too near to call: ask the set with its margins, which is never flat.
    const margins = center.map((_, i) => this.margin(center, i));
    return new Membership(withBox(this.generators, margins)).gauge(center, x) <= 1;
  }

  /** The gauge, but above 1 exactly for the points that the set does not contain. */
  score(center: readonly number[], x: readonly number[]): number {
    const gauge = this.gauge(center, x);
    if (gauge <= 1 && this.isLevel(center)) return gauge;
    return this.contains(center, x) ? Math.min(gauge, 1) : Math.max(gauge, 1 + Number.EPSILON);
  }

  private margin(center: readonly number[], i: number): number {
    return SET_ROUNDING * (Math.abs(center[i]) + this.round.halfWidths[i]) + 2 * LEAST_WIDTH;
  }

  /** Puts the point in round coordinates. False if no multiple of the set reaches it. */
  private locate(center: readonly number[], x: readonly number[]): boolean {
    const { offset, point } = this;
    const { axes, flats } = this.round;
    for (let i = 0; i < offset.length; i++) offset[i] = x[i] - center[i];
    for (const { axis: flat } of flats) {
      let allowed = 0;
      for (let i = 0; i < offset.length; i++) {
        allowed += Math.abs(flat[i]) * (this.margin(center, i) + SET_ROUNDING * Math.abs(offset[i]));
      }
      if (!(Math.abs(dot(flat, offset)) <= allowed && allowed < FAR)) return false;
    }
    for (let k = 0; k < axes.length; k++) point[k] = dot(axes[k], offset);
    return allFinite(point);
  }

  /** Whether the point just located is plainly within rounding of a flat set's plane. */
  private isLevel(center: readonly number[]): boolean {
    for (const { axis, coordinate } of this.round.flats) {
      if (Math.abs(dot(axis, this.offset)) > (axis[coordinate] * this.margin(center, coordinate)) / 2) return false;
    }
    return true;
  }

  private search(enough: number): number {
    const gauge = this.faces?.gauge(this.point, enough) ?? 0;
    // With a finite point, only overflow gives a NaN.
    return Number.isNaN(gauge) ? FAR : gauge;
  }

  /** Whether the face just found parts the point from the set with its margins. */
  private clearsRounding(center: readonly number[], gauge: number): boolean {
    if (gauge === FAR) return true;
    const { normal } = this.faces as FaceFinder;
    const { axes } = this.round;
    let allowed = 0;
    for (let i = 0; i < center.length; i++) {
      let entry = 0;
      for (let k = 0; k < axes.length; k++) entry += normal[k] * axes[k][i];
      allowed += Math.abs(entry) * this.margin(center, i);
    }
    return Math.abs(dot(normal, this.point)) * (1 - 1 / gauge) > allowed;
  }
}

const prepared = /* @__PURE__ */ new WeakMap<Generators, Membership>();

/** For a set that is asked once and dropped: remembering it would cost more than the answer. */
export function passingMembership(generators: Generators): Membership {
  return prepared.get(generators) ?? new Membership(generators);
}

/** Made once for each list of generators, so that sets which differ only in their centres share the work. */
export function membershipOf(generators: Generators): Membership {
  let membership = prepared.get(generators);
  if (membership === undefined) {
    membership = new Membership(generators, true);
    prepared.set(generators, membership);
  }
  return membership;
}
