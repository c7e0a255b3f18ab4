import {
  type FlatMatrix,
  factorLdl,
  flatten,
  GeneratorList,
  type Generators,
  type Reduction,
  reduceGenerators,
  solveUnitLower,
  zeros,
} from '@residua/math';
import type { BoundedModel } from './bounded-model.js';
import type { RoundingMargins } from './rounding-margins.js';

/**
 * The generators' half of the zonotopic filter, as `predict`, then a gain, then `correct`. With `L = A M` these make up
 * `H⁺ = [(A − L C) H, E, −L F]`. It holds only scratch space, so all subscribers share one.
 */
export class SetRecursion {
  /** `[C H, F]` for the reduced prediction `H`. */
  residualGenerators: number[][] = [];
  /** `[(I − M C) H, −M F]`, and its bounding box. */
  generators: number[][] = [];
  halfWidths: number[] = [];
  private readonly A: FlatMatrix;
  private readonly C: FlatMatrix;
  private readonly E: Generators;
  private readonly F: Generators;
  private readonly reduction: Reduction;
  private prior: GeneratorList;
  private readonly gain: FlatMatrix;
  private readonly covariation: number[][];
  private readonly lower: Float64Array;
  private readonly pivots: Float64Array;
  private readonly column: Float64Array;

  constructor({ A, C, E, F }: BoundedModel, reduction: Reduction) {
    const [n, p] = [A.rows, C.rows];
    this.A = flatten(A);
    this.C = flatten(C);
    this.E = E.to2DArray();
    this.F = F.to2DArray();
    this.reduction = reduction;
    this.prior = new GeneratorList(n, 0);
    this.gain = flatten(C.transpose());
    this.covariation = this.F.map(() => zeros(p));
    this.lower = new Float64Array(p * p);
    this.pivots = new Float64Array(p);
    this.column = new Float64Array(p);
  }

  /** `H = reduce([A·generators, E])`. */
  predict(generators: Generators, margins: RoundingMargins): void {
    const { reduction } = this;
    const prior = this.reserve(generators[0].length + this.E[0].length + generators.length);
    prior.loadProduct(this.A, generators).append(this.E);
    if (reduction.method === 'box') prior.boxSmallest(reduction.columns - prior.rows, reduction.weight, margins.state);
    else prior.load(reduceGenerators(prior.appendBox(margins.state).toRows(), reduction));
    this.project(margins.output);
  }

  /** Takes `H` as given. */
  assume(H: Generators, outputMargins: ArrayLike<number>): void {
    this.reserve(H[0].length).load(H);
    this.project(outputMargins);
  }

  /** `M = H (C H)ᵀ Σ⁻¹` over the readings that are `present`, and 0 for the others: the gain of least radius. */
  bestGain(present: readonly number[]): FlatMatrix {
    const { residualGenerators, covariation, lower, pivots, column, gain } = this;
    const { rows, columns, capacity, data } = this.prior;
    const m = present.length;
    for (let a = 0; a < m; a++) {
      const row = residualGenerators[present[a]];
      for (let b = 0; b <= a; b++) {
        const other = residualGenerators[present[b]];
        let sum = 0;
        for (let j = 0; j < row.length; j++) sum += row[j] * other[j];
        covariation[present[a]][present[b]] = sum;
      }
    }
    // Any gain keeps the state in the set, so where the factoring overflows, none will do.
    const factored = factorLdl(covariation, present, lower, pivots);
    if (!factored || m < gain.columns) gain.data.fill(0);
    for (let i = 0; factored && i < rows; i++) {
      for (let a = 0; a < m; a++) {
        const row = residualGenerators[present[a]];
        let sum = 0;
        for (let j = 0, at = i * capacity; j < columns; j++) sum += data[at++] * row[j];
        column[a] = sum;
      }
      solveUnitLower(lower, column, m);
      for (let a = m - 1; a >= 0; a--) {
        let entry = pivots[a] > 0 ? column[a] / pivots[a] : 0;
        for (let b = a + 1; b < m; b++) entry -= lower[b * m + a] * column[b];
        column[a] = entry;
        gain.data[i * gain.columns + present[a]] = entry;
      }
    }
    return gain;
  }

  /** `[H, 0] − M [C H, F]`. */
  correct(M: FlatMatrix): void {
    const { residualGenerators } = this;
    const { rows, columns, capacity, data } = this.prior;
    const total = residualGenerators[0].length;
    this.generators = new Array<number[]>(rows);
    this.halfWidths = new Array<number>(rows);
    for (let i = 0; i < rows; i++) {
      const row = new Array<number>(total);
      for (let j = 0; j < total; j++) row[j] = j < columns ? data[i * capacity + j] : 0;
      for (let k = 0; k < M.columns; k++) {
        const factor = M.data[i * M.columns + k];
        const seen = residualGenerators[k];
        for (let j = 0; j < total; j++) row[j] -= factor * seen[j];
      }
      let width = 0;
      for (let j = 0; j < total; j++) width += Math.abs(row[j]);
      this.generators[i] = row;
      this.halfWidths[i] = width;
    }
  }

  private reserve(columns: number): GeneratorList {
    if (columns > this.prior.capacity) this.prior = new GeneratorList(this.prior.rows, Math.ceil(1.25 * columns));
    return this.prior;
  }

  private project(margins: ArrayLike<number>): void {
    const { C, F } = this;
    const { rows, columns, capacity, data } = this.prior;
    const noises = F[0].length;
    this.residualGenerators = new Array<number[]>(C.rows);
    for (let k = 0; k < C.rows; k++) {
      const row = new Array<number>(columns + noises + C.rows);
      for (let j = 0; j < C.rows; j++) row[columns + noises + j] = j === k ? margins[k] : 0;
      for (let j = 0; j < noises; j++) row[columns + j] = F[k][j];
      for (let j = 0; j < columns; j++) row[j] = 0;
      for (let i = 0; i < rows; i++) {
        const factor = C.data[k * rows + i];
        if (factor !== 0) for (let j = 0, at = i * capacity; j < columns; j++) row[j] += factor * data[at++];
      }
      this.residualGenerators[k] = row;
    }
  }
}
