import { blockMatrix, fromRows, type Zonotope } from '@residua/math';
import { inverse, Matrix } from 'ml-matrix';
import type { BoundedModel } from '../arbitraries/models.js';
import { fromFilter } from '../from-filter.js';
import type { SetEstimatorOutput } from '../properties/containment.js';
import type { BoundedFactory } from '../properties/suite.js';
import { column } from './textbook-filter.fixture.js';

export const beside = (...parts: Matrix[]): Matrix => blockMatrix([parts]);

/** A sound zonotopic filter, in small methods so that a subclass can get one of them wrong. */
export class TextbookSetFilter {
  A: Matrix;
  B: Matrix;
  C: Matrix;
  E: Matrix;
  F: Matrix;
  c: Matrix;
  H: Matrix;

  constructor({ A, B, C, E, F }: BoundedModel, { center, generators }: Zonotope) {
    [this.A, this.B, this.C, this.E, this.F, this.H] = [A, B, C, E, F, generators].map(rows => fromRows(rows));
    this.c = column([...center]);
  }

  predict(u: number[]): void {
    this.c = this.A.mmul(this.c).add(this.B.mmul(column(u)));
    this.H = beside(this.A.mmul(this.reduced()), this.E);
  }

  /** Keeps the newest generators, and puts `cover` in place of the others. */
  reduced(): Matrix {
    const { rows, columns } = this.H;
    const old = columns - 2 * rows;
    if (old <= rows) return this.H;
    return beside(
      this.cover(this.H.subMatrix(0, rows - 1, 0, old - 1)),
      this.H.subMatrix(0, rows - 1, old, columns - 1),
    );
  }

  cover(old: Matrix): Matrix {
    return Matrix.diag(old.abs().sum('row'));
  }

  update(y: number[]): void {
    const seen = beside(this.C.mmul(this.H), this.F);
    const K = this.H.mmul(this.C.mmul(this.H).transpose()).mmul(inverse(seen.mmul(seen.transpose())));
    this.c = K.mmul(column(y).sub(this.C.mmul(this.c))).add(this.c);
    this.H = this.updatedGenerators(Matrix.sub(this.H, K.mmul(this.C).mmul(this.H)), K.mmul(this.F));
  }

  updatedGenerators(ofPrediction: Matrix, ofSensors: Matrix): Matrix {
    return beside(ofPrediction, ofSensors);
  }
}

export function setFactoryOf(Filter: typeof TextbookSetFilter): BoundedFactory<SetEstimatorOutput> {
  return (model, { initial }) =>
    fromFilter(
      () => new Filter(model, initial),
      ({ c, H }) => ({ stateSet: { center: c.to1DArray(), generators: H.to2DArray() } }),
    );
}
