import { ResiduaError } from '../residua-error.js';
import { dot, zeros } from './flat-matrix.js';

/** Finds the face of a full-dimensional zonotope `⟨0, G⟩` through which a ray leaves it. */
export interface FaceFinder {
  /** The normal found by the last call of `gauge`, of any length and either sign. */
  readonly normal: number[];
  /** The gauge of `x`. The search may stop at a lower bound above `enough`. */
  gauge(x: readonly number[], enough: number): number;
}

/** Smaller pivots belong to generators that lie in the present face already. */
const LEAST_PIVOT = 1e-12;
/** Costs are shifted by about this much, each differently, so that no two tie and the search cannot cycle. */
const SHIFT = 2e-14;
/** A smaller pivot, between nearly parallel generators, costs the inverse so many digits that it may mislead. */
const SAFE_PIVOT = 1e-5;
const MOST_SEARCHES = 6;

/**
 * `1 / gauge(x) = min ‖Gᵀd‖₁ subject to xᵀd = 1`, by the dual simplex method with Barrodale and Roberts's long steps.
 * The basis is `x` and `n − 1` generators, which span a face; a step costs `O(n m)` and a query takes about `2n`.
 * `G` must have orthonormal rows, which makes `d = x` a good start and the tolerances absolute.
 */
export class ZonotopeSimplex implements FaceFinder {
  readonly normal: number[];
  private readonly n: number;
  /** Unit generators, one after another, and their lengths. */
  private readonly units: number[];
  private readonly lengths: number[] = [];
  /** The inverse of the basis, by rows. Row 0 is `d`. */
  private readonly inverse: number[];
  /** The generator in each place of the basis, or −1 for a filler that has yet to leave. */
  private readonly basis: number[];
  /** The end at which each generator is held, or 0 in the basis; `corner` is their sum. */
  private readonly signs: number[];
  private readonly corner: number[];
  private readonly costs: number[];
  private readonly pivots: number[];
  private readonly ratios: number[];
  private readonly queue: number[];
  /** How far the place chosen by `leaving` is past its bound, with its sign. */
  private excess = 0;
  /** Whether rounding may have ended the last search at the wrong face. */
  private doubtful = false;

  constructor(G: readonly (readonly number[])[]) {
    const n = G.length;
    this.units = new Array<number>(n * G[0].length);
    for (let j = 0, at = 0; j < G[0].length; j++) {
      let square = 0;
      for (let i = 0; i < n; i++) square += G[i][j] * G[i][j];
      if (square < 1e-60) continue;
      const length = Math.sqrt(square);
      this.lengths.push(length);
      for (let i = 0; i < n; i++) this.units[at++] = G[i][j] / length;
    }
    const m = this.lengths.length;
    this.n = n;
    this.normal = zeros(n);
    this.inverse = zeros(n * n);
    this.basis = zeros(n);
    this.corner = zeros(n);
    this.signs = new Array<number>(m);
    // Copying is the quickest way to a list of doubles; the values are all overwritten.
    this.costs = this.lengths.slice();
    this.pivots = this.lengths.slice();
    this.ratios = this.lengths.slice();
    this.queue = new Array<number>(m);
  }

  gauge(x: readonly number[], enough: number): number {
    const { n, inverse, normal } = this;
    const size = Math.hypot(...x);
    if (size === 0 || size === Number.POSITIVE_INFINITY) return size;
    let best = 0;
    // Each search gives a true lower bound. One in doubt is followed by another, from its face and with a fresh basis.
    for (let search = 0; search < MOST_SEARCHES; search++) {
      this.start(x, size, search === 0);
      this.turnToFace(size, enough);
      const found = this.finish(x);
      if (search === 0 || found > best) {
        best = found;
        for (let i = 0; i < n; i++) normal[i] = inverse[i];
      }
      if (!this.doubtful || best > enough) break;
    }
    return best;
  }

  private turnToFace(size: number, enough: number): void {
    const { n, inverse, corner } = this;
    for (let budget = 200 * n + 2 * this.lengths.length; budget > 0; budget--) {
      let reach = 0;
      for (let i = 0; i < n; i++) reach += inverse[i] * corner[i];
      const place = size > enough * reach ? 0 : this.leaving();
      if (place === 0 || !this.exchange(place)) return;
    }
    throw new ResiduaError('NOT_CONVERGED', 'The search for the gauge of a point did not end.');
  }

  /** The first basis is the Householder reflection that takes the first axis to `x`. Unless `cold`, `d` stays. */
  private start(x: readonly number[], size: number, cold: boolean): void {
    const { n, inverse, signs, costs, corner } = this;
    const side = x[0] < 0 ? -1 : 1;
    this.doubtful = false;
    if (cold) for (let j = 0; j < n; j++) inverse[j] = x[j] / size;
    for (let i = 1; i < n; i++) {
      const share = x[i] / size / (1 + (side * x[0]) / size);
      inverse[i * n] = (-side * x[i]) / size;
      for (let j = 1; j < n; j++) inverse[i * n + j] = (i === j ? 1 : 0) - share * (x[j] / size);
    }
    this.basis.fill(-1);
    corner.fill(0);
    this.price(0);
    for (let j = 0; j < signs.length; j++) {
      const cost = this.pivots[j];
      signs[j] = cost < 0 ? -1 : 1;
      costs[j] = cost + signs[j] * SHIFT * (0.5 + (Math.imul(j + 1, 0x9e3779b1) >>> 8) * 2 ** -24);
      this.shiftCorner(j, signs[j]);
    }
  }

  /** `pivots` becomes a row of the inverse times every generator. Most of the time goes here, so it takes four a pass. */
  private price(place: number): void {
    const { n, inverse, units, pivots } = this;
    const last = pivots.length - 1;
    for (let j0 = 0; j0 <= last; j0 += 4) {
      const j1 = Math.min(j0 + 1, last);
      const j2 = Math.min(j0 + 2, last);
      const j3 = Math.min(j0 + 3, last);
      let sum0 = 0;
      let sum1 = 0;
      let sum2 = 0;
      let sum3 = 0;
      for (let i = 0; i < n; i++) {
        const entry = inverse[place * n + i];
        sum0 += entry * units[j0 * n + i];
        sum1 += entry * units[j1 * n + i];
        sum2 += entry * units[j2 * n + i];
        sum3 += entry * units[j3 * n + i];
      }
      pivots[j0] = sum0;
      pivots[j1] = sum1;
      pivots[j2] = sum2;
      pivots[j3] = sum3;
    }
  }

  private shiftCorner(j: number, times: number): void {
    const { n, corner, units } = this;
    const length = times * this.lengths[j];
    for (let i = 0; i < n; i++) corner[i] += length * units[j * n + i];
  }

  /** The place in the basis with the steepest edge downhill, or 0 at the optimum. */
  private leaving(): number {
    const { n, inverse, corner, basis, lengths } = this;
    let best = 0;
    let steepest = 1e-28 * lengths.length;
    for (let place = 1; place < n; place++) {
      let value = 0;
      let square = 0;
      for (let i = 0, at = place * n; i < n; i++, at++) {
        value -= inverse[at] * corner[i];
        square += inverse[at] * inverse[at];
      }
      const excess = Math.abs(value) - (basis[place] < 0 ? 0 : lengths[basis[place]]);
      if (excess <= 0 || excess * excess <= steepest * square) continue;
      steepest = (excess * excess) / square;
      best = place;
      this.excess = value < 0 ? -excess : excess;
    }
    return best;
  }

  /** Turns the face as far as pays, flipping the generators that it passes. False if nothing can enter. */
  private exchange(place: number): boolean {
    const { n, inverse, signs, costs, pivots, ratios, queue, basis } = this;
    const side = this.excess < 0 ? -1 : 1;
    const row = place * n;
    let scale = 0;
    for (let i = 0; i < n; i++) scale += Math.abs(inverse[row + i]);
    let waiting = 0;
    this.price(place);
    for (let j = 0; j < signs.length; j++) {
      const pivot = side * pivots[j];
      ratios[j] = -costs[j] / pivot;
      queue[waiting] = j;
      waiting += +(signs[j] * pivot < -LEAST_PIVOT * scale);
    }
    if (waiting === 0) return false;

    const passed = this.weightedMedian(waiting, Math.abs(this.excess) / 2);
    const entering = queue[passed];
    if (Math.abs(pivots[entering]) < SAFE_PIVOT * scale) this.doubtful = true;
    for (let k = 0; k < passed; k++) {
      signs[queue[k]] *= -1;
      this.shiftCorner(queue[k], 2 * signs[queue[k]]);
    }
    const step = side * ratios[entering];
    for (let j = 0; j < signs.length; j++) costs[j] += step * pivots[j];
    this.shiftCorner(entering, -signs[entering]);
    signs[entering] = 0;
    if (basis[place] >= 0) {
      signs[basis[place]] = side;
      this.shiftCorner(basis[place], side);
    }
    basis[place] = entering;
    this.updateInverse(place, entering, pivots[entering]);
    return true;
  }

  /** Quickselect: orders the queue by ratio just enough to find where the weights passed add up to `goal`. */
  private weightedMedian(waiting: number, goal: number): number {
    const { queue, ratios, pivots, lengths } = this;
    let low = 0;
    let high = waiting - 1;
    let left = goal;
    while (low < high) {
      const middle = (low + high) >> 1;
      const chosen = queue[middle];
      queue[middle] = queue[high];
      let split = low;
      let weight = 0;
      for (let k = low; k < high; k++) {
        const j = queue[k];
        if (ratios[j] >= ratios[chosen]) continue;
        weight += lengths[j] * Math.abs(pivots[j]);
        queue[k] = queue[split];
        queue[split++] = j;
      }
      queue[high] = queue[split];
      queue[split] = chosen;
      if (weight >= left && split > low) high = split - 1;
      else {
        left -= weight + lengths[chosen] * Math.abs(pivots[chosen]);
        if (left <= 0 || split === high) return split;
        low = split + 1;
      }
    }
    return low;
  }

  private updateInverse(place: number, entering: number, pivot: number): void {
    const { n, inverse, units } = this;
    const row = place * n;
    for (let i = 0; i < n; i++) inverse[row + i] /= pivot;
    for (let other = 0; other < n * n; other += n) {
      if (other === row) continue;
      let share = 0;
      for (let i = 0; i < n; i++) share += inverse[other + i] * units[entering * n + i];
      for (let i = 0; i < n; i++) inverse[other + i] -= share * inverse[row + i];
    }
  }

  /** `xᵀd / ‖Gᵀd‖₁` afresh, so that the answer is a true bound whatever rounding the steps gathered. */
  private finish(x: readonly number[]): number {
    const { inverse, pivots, lengths, signs } = this;
    this.price(0);
    let support = 0;
    let astray = 0;
    for (let j = 0; j < lengths.length; j++) {
      const reach = Math.abs(pivots[j]);
      support += lengths[j] * reach;
      // At the right face, a generator lies in it or is held at its outer end.
      if (signs[j] * pivots[j] <= 0 && reach > 2 * SHIFT) astray += lengths[j] * reach;
    }
    if (astray > SHIFT * support) this.doubtful = true;
    return dot(x, inverse) / support;
  }
}
