import type { DesignedStage } from '@residua/core';
import {
  addMultiple,
  addProduct,
  dot,
  type FlatMatrix,
  factorCholesky,
  flatten,
  groupStarts,
  multiply,
  principalAxes,
  solveCholesky,
  subtractProduct,
  zeros,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import type { Gaps, LineSmoother } from './line-smoother.js';
import { BLIND, glimpse, type Sight, UNCHANGED, USUAL_SIGHT } from './sight.js';

/** How to judge the parts that lack one set of readings. */
export interface GapPattern {
  scores(deviation: readonly number[]): number[][];
  readonly sights: readonly Sight[];
}

/** A missing reading is an unknown amount of `direction` in `y`. */
interface Unknown {
  readonly direction: number[];
  /** `Σ⁻¹ direction`. */
  readonly weighted: number[];
  /** The stages' scores of it, in their standard coordinates. */
  readonly effect: number[];
}

/** The work grows with the square of the gaps. Past this many, a filter of their own costs no more. */
const MOST_GAPS = 128;

/** The update subtracts, so it is not trusted where less than this share is left, unless that is nothing. */
const LEAST_LEFT = 1e-7;

/** Takes a few missing readings out of the whole line's smoother, by fitting an unknown for each. */
export class GapUpdate {
  private readonly unknowns: Unknown[] = [];
  private readonly places: number[];
  private readonly filters: Record<'C' | 'L' | 'onward', FlatMatrix>[];

  constructor(
    stages: readonly DesignedStage[],
    private readonly Hd: readonly number[][],
    private readonly whole: LineSmoother,
    private readonly toStandard: readonly FlatMatrix[],
    private readonly gaps: Gaps,
  ) {
    this.places = groupStarts(toStandard.map(({ rows }) => rows));
    this.filters = stages.map(({ C, L }, k) => {
      const next = stages[k + 1];
      return { C: flatten(C), L: flatten(L), onward: flatten(next ? Matrix.sub(next.A, next.B.mmul(next.K)) : []) };
    });
  }

  /** Undefined where the pattern needs a filter of its own. */
  without(missing: readonly number[]): GapPattern | undefined {
    const m = missing.length;
    if (m > MOST_GAPS) return undefined;
    const unknowns = missing.map(place => this.unknownAt(place));
    const root = new Float64Array(m * m);
    for (let i = 0; i < m; i++)
      for (let j = 0; j <= i; j++) root[i * m + j] = dot(unknowns[i].weighted, unknowns[j].direction);
    const alone = unknowns.map((_, i) => root[i * m + i]);
    if (!factorCholesky(root, m) || alone.some((own, i) => root[i * m + i] ** 2 < LEAST_LEFT * own)) return undefined;

    // The information that is lost is the sum of the outer products of these.
    const losses = unknowns.map(({ effect }) => effect.slice());
    for (const [i, loss] of losses.entries()) {
      for (let j = 0; j < i; j++) addMultiple(loss, -root[i * m + j], losses[j]);
      for (let at = 0; at < loss.length; at++) loss[at] /= root[i * m + i];
    }
    const sights = this.toStandard.map((_, k) => this.sightAt(k, losses));
    if (!sights.every(sight => sight !== undefined)) return undefined;

    const scores = (deviation: readonly number[]): number[][] => {
      const y = this.gaps === 'lost' ? deviation.slice() : this.asTheLineSawIt(deviation, missing);
      const amounts = Float64Array.from(unknowns, ({ weighted }) => dot(weighted, y));
      solveCholesky(root, amounts, m);
      for (let i = 0; i < m; i++) addMultiple(y, -amounts[i], unknowns[i].direction);
      return this.whole.scores(y);
    };
    return { scores, sights };
  }

  /** A lost reading could have been anything. One that was never taken could have had any noise. */
  private unknownAt(place: number): Unknown {
    if (this.unknowns[place] === undefined) {
      const direction = this.Hd.map((row, i) => (this.gaps === 'lost' ? Number(i === place) : row[place]));
      const weighted = zeros(direction.length);
      const effect = this.whole.scores(direction, weighted).flatMap((own, k) => multiply(this.toStandard[k], own));
      this.unknowns[place] = { direction, weighted, effect };
    }
    return this.unknowns[place];
  }

  private sightAt(stage: number, losses: readonly number[][]): Sight | undefined {
    const axes = principalAxes(losses, this.places[stage], this.places[stage + 1]);
    const changed = axes.filter(({ energy }) => energy > UNCHANGED);
    if (changed.some(({ energy }) => Math.abs(1 - energy) > BLIND && 1 - energy < LEAST_LEFT)) return undefined;
    return changed.length === 0 ? USUAL_SIGHT : changed.map(({ direction, energy }) => glimpse(direction, 1 - energy));
  }

  /** To leave out a reading's share of the correction is to take it to be what the stage's filter predicted. */
  private asTheLineSawIt(deviation: readonly number[], missing: readonly number[]): number[] {
    const y = deviation.slice();
    let prediction = zeros(this.filters[0].C.columns);
    let [first, gap] = [0, 0];
    for (const { C, L, onward } of this.filters) {
      const surprise = subtractProduct(y.slice(first, first + C.rows), C, prediction);
      for (; missing[gap] < first + C.rows; gap++) {
        y[missing[gap]] -= surprise[missing[gap] - first];
        surprise[missing[gap] - first] = 0;
      }
      prediction = multiply(onward, addProduct(prediction, L, surprise));
      first += C.rows;
    }
    return y;
  }
}
