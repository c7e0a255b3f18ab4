import {
  addRowProducts,
  crossRows,
  doubleZeros,
  type FlatMatrix,
  factorLdl,
  flatten,
  GeneratorList,
  type Generators,
  type Reduction,
  reduceGenerators,
  solveUnitLower,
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
  /** A row of zeros as long as `prior`'s, once for each state or output. */
  private blank: number[][] = [];
  private readonly unusedSums: number[];
  private readonly cross: number[][];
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
    this.covariation = this.F.map(() => doubleZeros(p));
    this.cross = this.E.map(() => doubleZeros(p));
    this.unusedSums = doubleZeros(Math.max(n, p));
    this.lower = new Float64Array(p * p);
    this.pivots = new Float64Array(p);
    this.column = new Float64Array(p);
  }

  /** `H = reduce([A·generators, E])`. */
  predict(generators: Generators, margins: RoundingMargins): void {
    const { reduction } = this;
    const prior = this.reserve(generators[0].length + this.E[0].length + generators.length);
    prior.columns = generators[0].length;
    addRowProducts(prior.rows, this.blank, 1, this.A, generators, prior.columns, this.unusedSums);
    prior.append(this.E);
    if (reduction.method === 'box')
      prior.boxSmallest(reduction.columns - generators.length, reduction.weight, margins.state);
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
    const { residualGenerators, covariation, cross, lower, pivots, column, gain, prior } = this;
    const m = present.length;
    crossRows(covariation, residualGenerators, residualGenerators, residualGenerators[0].length);
    crossRows(cross, prior.rows, residualGenerators, prior.columns);
    // Any gain keeps the state in the set, so where the factoring overflows, none will do.
    const factored = factorLdl(covariation, present, lower, pivots);
    if (!factored || m < gain.columns) gain.data.fill(0);
    for (let i = 0; factored && i < cross.length; i++) {
      for (let a = 0; a < m; a++) column[a] = cross[i][present[a]];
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
    const { residualGenerators, prior } = this;
    const total = residualGenerators[0].length;
    this.generators = this.freshRows(M.rows, total);
    this.halfWidths = this.blank[0].slice(0, M.rows);
    addRowProducts(this.generators, prior.rows, -1, M, residualGenerators, total, this.halfWidths);
  }

  /** Room for this many generators, and for the sensors' noise after them. */
  private reserve(columns: number): GeneratorList {
    const { rows: outputs, columns: states } = this.C;
    const needed = columns + this.F[0].length + outputs + states;
    if (needed > this.prior.capacity) {
      this.prior = new GeneratorList(states, Math.ceil(1.25 * needed));
      this.blank = new Array(Math.max(states, outputs)).fill(doubleZeros(this.prior.capacity));
    }
    return this.prior;
  }

  private freshRows(rows: number, columns: number): number[][] {
    const result = new Array<number[]>(rows);
    for (let i = 0; i < rows; i++) result[i] = this.blank[0].slice(0, columns);
    return result;
  }

  /** Makes `[C H, F]` with the margins as more of `F`, and pads `H` with zeros to the same length. */
  private project(margins: ArrayLike<number>): void {
    const { C, F } = this;
    const { rows, columns } = this.prior;
    const noises = F[0].length;
    const total = columns + noises + C.rows;
    const seen = this.freshRows(C.rows, total);
    addRowProducts(seen, this.blank, 1, C, rows, columns, this.unusedSums);
    for (let k = 0; k < C.rows; k++) {
      for (let j = 0; j < noises; j++) seen[k][columns + j] = F[k][j];
      seen[k][columns + noises + k] = margins[k];
    }
    for (let i = 0; i < rows.length; i++) for (let j = columns; j < total; j++) rows[i][j] = 0;
    this.residualGenerators = seen;
  }
}
