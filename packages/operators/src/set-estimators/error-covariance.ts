import { type FlatMatrix, flatten, unflatten } from '@residua/math';
import type { BoundedModel } from './bounded-model.js';

/**
 * The covariances of the error and the residual under whatever gain is used, in Joseph's form. A reduced set's
 * covariation overstates them, and statistical tests after the filter need the true ones. It holds only scratch space.
 */
export class ErrorCovariance {
  covariance: number[][] = [];
  residualCovariance: number[][] = [];
  private readonly model: Record<'A' | 'C' | 'W' | 'V', FlatMatrix>;
  private readonly keep: FlatMatrix;
  private readonly posterior: Float64Array;
  private readonly prior: Float64Array;
  private readonly residual: Float64Array;
  private readonly row: Float64Array;

  constructor({ A, C, W, V }: BoundedModel) {
    this.model = { A: flatten(A), C: flatten(C), W: flatten(W), V: flatten(V) };
    this.keep = flatten(A);
    this.posterior = new Float64Array(A.size);
    this.prior = new Float64Array(A.size);
    this.residual = new Float64Array(V.size);
    this.row = new Float64Array(Math.max(A.rows, C.rows));
  }

  /** One step from the last `covariance`, with the correction gain `M`. */
  advance(covariance: readonly (readonly number[])[], M: FlatMatrix): void {
    const { posterior, prior, residual, keep } = this;
    const { A, C, W, V } = this.model;
    const n = A.rows;
    const p = C.rows;
    for (let i = 0, at = 0; i < n; i++) {
      for (let j = 0; j < n; j++, at++) {
        posterior[at] = covariance[i][j];
        let entry = i === j ? 1 : 0;
        for (let k = 0; k < p; k++) entry -= M.data[i * p + k] * C.data[k * n + j];
        keep.data[at] = entry;
      }
    }
    this.sandwich(prior, A, posterior, W.data);
    this.sandwich(residual, C, prior, V.data);
    this.sandwich(posterior, M, V.data);
    this.sandwich(posterior, keep, prior, posterior);
    this.covariance = unflatten(posterior, n, n);
    this.residualCovariance = unflatten(residual, p, p);
  }

  /** `target = M X Mᵀ + base`, exactly symmetric. */
  private sandwich(
    target: Float64Array,
    { rows, columns, data }: FlatMatrix,
    X: Float64Array,
    base?: Float64Array,
  ): void {
    const { row } = this;
    for (let i = 0; i < rows; i++) {
      for (let j = 0, at = 0; j < columns; j++) {
        let sum = 0;
        for (let k = 0; k < columns; k++) sum += data[i * columns + k] * X[at++];
        row[j] = sum;
      }
      for (let j = 0, at = 0; j <= i; j++) {
        let sum = base === undefined ? 0 : base[i * rows + j];
        for (let k = 0; k < columns; k++) sum += row[k] * data[at++];
        target[i * rows + j] = sum;
        target[j * rows + i] = sum;
      }
    }
  }
}
