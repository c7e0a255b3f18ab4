import type { LineDesign } from '@residua/core';
import {
  BlockDescent,
  block,
  blockMatrix,
  chiSquareThreshold,
  congruence,
  dot,
  type FlatMatrix,
  flatten,
  fromRows,
  groupStarts,
  multiply,
  rowSpaces,
  symmetrise,
  whiteningOf,
} from '@residua/math';
import { CholeskyDecomposition, type Matrix } from 'ml-matrix';
import { parityChecks } from './parity-checks.js';

/** A signature that keeps less than this share of its length through the projection is rounding. */
const ROUNDING = 1e-8;

/** An orthonormal basis `R` of a stage's projected signature, and the `T` with `signature T = R`. */
function basisOf(checks: Matrix, signature: Matrix): { R: Matrix; T: Matrix } {
  const projected = checks.mmul(signature);
  const { range } = rowSpaces(projected, ROUNDING * signature.norm());
  const spanning = projected.mmul(range);
  const T = range.mmul(whiteningOf(spanning.transpose().mmul(spanning)));
  return { R: projected.mmul(T), T };
}

/** GLHAD's algebra for one set of missing readings. It works on `c = Rᵀ r`, which is all that the lasso needs. */
export class GlhadModel {
  /** How many directions of each stage's bias survive the projection. */
  readonly ranks: number[];
  readonly starts: number[];
  /** `RᵀR`. */
  readonly gram: Matrix;
  /** A healthy `c` is this times standard Gaussian noise. */
  readonly root: Matrix;
  /** The root mean variance of each stage's entries of `c`. */
  readonly noise: number[];
  readonly fromReadings: FlatMatrix;
  readonly toBias: FlatMatrix[];
  /** `R_gᵀ (cov r)⁺ R_g`. */
  private readonly metrics: FlatMatrix[];
  private readonly lasso: BlockDescent;

  constructor(design: LineDesign, missing: readonly number[]) {
    // In the coordinates of these orthonormal rows, r = (I − H H⁺) y has a covariance that can be inverted.
    const checks = parityChecks(fromRows(design.H), missing);
    const residualCovariance = congruence(checks, fromRows(design.covariance));
    const [Hd, sensors] = [fromRows(design.Hd), groupStarts(design.sensors)];
    const bases = design.sensors.map((size, k) => basisOf(checks, block(Hd, 0, sensors[k], Hd.rows, size)));
    const R = blockMatrix([bases.map(basis => basis.R)]);
    const Rt = R.transpose();
    const cholesky = R.isEmpty() ? undefined : new CholeskyDecomposition(residualCovariance);
    const weighted = cholesky?.solve(R) ?? R;

    this.ranks = bases.map(({ T }) => T.columns);
    this.starts = groupStarts(this.ranks);
    this.gram = symmetrise(Rt.mmul(R));
    this.root = cholesky ? Rt.mmul(cholesky.lowerTriangularMatrix) : Rt;
    const variances = this.root.to2DArray().map(row => dot(row, row));
    this.noise = this.ranks.map((rank, k) =>
      Math.sqrt(variances.slice(this.starts[k], this.starts[k + 1]).reduce((sum, own) => sum + own / rank, 0)),
    );
    this.fromReadings = flatten(Rt.mmul(checks));
    this.toBias = bases.map(({ T }) => flatten(T));
    this.metrics = bases.map(({ R: own }, k) =>
      flatten(own.transpose().mmul(block(weighted, 0, this.starts[k], R.rows, own.columns))),
    );
    this.lasso = new BlockDescent(this.gram, this.ranks, 1e-7);
  }

  /** The default `λ`: of `G` stages, the quietest would alone enter the fit of one healthy part in `2 G`. */
  penalty(): number {
    const tested = this.ranks.flatMap((rank, k) => (rank > 0 ? [{ rank, noise: this.noise[k] }] : []));
    const level = 1 / (2 * tested.length);
    return 2 * Math.min(...tested.map(({ rank, noise }) => noise * Math.sqrt(chiSquareThreshold(rank, level) / rank)));
  }

  /** The lasso's coefficients, and each stage's T² of its fitted part `R_g β_g`. */
  fit(c: readonly number[], penalty: number): { coefficients: number[][]; statistics: number[] } {
    const beta = new Float64Array(c.length);
    const thresholds = this.ranks.map(rank => (penalty * Math.sqrt(rank)) / 2);
    this.lasso.solve(c, thresholds, beta, 1e-5);
    const all = Array.from(beta);
    const coefficients = this.ranks.map((_, k) => all.slice(this.starts[k], this.starts[k + 1]));
    return { coefficients, statistics: coefficients.map((own, k) => dot(own, multiply(this.metrics[k], own))) };
  }

  /** Each stage's chi-square quantile, shrunk as the lasso with this penalty would shrink it if it stood alone. */
  limits(level: number, penalty: number): (number | null)[] {
    return this.ranks.map((rank, k) => {
      if (rank === 0) return null;
      const length = Math.sqrt(chiSquareThreshold(rank, level));
      return Math.max(length / 10, length - (penalty * Math.sqrt(rank)) / (2 * this.noise[k])) ** 2;
    });
  }
}
