import { inverse, Matrix } from 'ml-matrix';
import { fromFilter } from '../from-filter.js';
import type { EstimatorOutput } from '../properties/claims.js';
import type { GaussianFactory } from '../properties/suite.js';
import type { GaussianTrial } from '../trials/trial.js';

export const column = Matrix.columnVector;
export const sandwich = (M: Matrix, X: Matrix): Matrix => M.mmul(X).mmul(M.transpose());

/** A sound Kalman filter as a user might write it, in small methods so that a subclass can get one of them wrong. */
export class TextbookFilter {
  A: Matrix;
  B: Matrix;
  C: Matrix;
  W: Matrix;
  V: Matrix;
  x: Matrix;
  P: Matrix;
  r: Matrix;
  S: Matrix;

  constructor({ A, B, C, W, V }: GaussianTrial['model'], { mean, covariance }: GaussianTrial['initial']) {
    [this.A, this.B, this.C, this.W, this.V, this.P] = [A, B, C, W, V, covariance].map(rows => new Matrix(rows));
    this.x = column(mean);
    this.r = Matrix.zeros(C.length, 1);
    this.S = this.V;
  }

  predict(u: number[]): void {
    this.x = this.A.mmul(this.x).add(this.B.mmul(column(u)));
    this.P = this.predictedCovariance();
  }

  predictedCovariance(): Matrix {
    return sandwich(this.A, this.P).add(this.W);
  }

  update(y: number[]): void {
    this.r = column(y).sub(this.C.mmul(this.x));
    this.S = sandwich(this.C, this.P).add(this.V);
    const K = this.gain();
    this.x = K.mmul(this.r).add(this.x);
    this.P = this.updatedCovariance(K, Matrix.eye(this.x.rows).sub(K.mmul(this.C)));
  }

  gain(): Matrix {
    return this.P.mmul(this.C.transpose()).mmul(inverse(this.S));
  }

  /** Joseph's form. `rest` is `I − K C`. */
  updatedCovariance(K: Matrix, rest: Matrix): Matrix {
    return sandwich(rest, this.P).add(sandwich(K, this.V));
  }

  read(): { estimate: number[]; covariance: number[][]; residual: number[]; residualCovariance: number[][] } {
    return {
      estimate: this.x.to1DArray(),
      covariance: this.P.to2DArray(),
      residual: this.r.to1DArray(),
      residualCovariance: this.S.to2DArray(),
    };
  }
}

export function factoryOf(Filter: typeof TextbookFilter): GaussianFactory<EstimatorOutput> {
  return (model, { initial }) =>
    fromFilter(
      () => new Filter(model, initial),
      filter => filter.read(),
    );
}
