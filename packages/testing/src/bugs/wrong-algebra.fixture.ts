// Estimators with one mistake each in their equations.
import { inverse, Matrix } from 'ml-matrix';
import { sandwich, TextbookFilter } from './textbook-filter.fixture.js';
import { beside, TextbookSetFilter } from './textbook-set-filter.fixture.js';

/** Solving `S Kᵀ = C P` gives the transpose, which nothing complains of where it is square. */
export class TransposedGain extends TextbookFilter {
  override gain(): Matrix {
    const K = super.gain();
    return K.isSquare() ? K.transpose() : K;
  }
}

export class LateInput extends TextbookFilter {
  previous: number[] | null = null;

  override predict(u: number[]): void {
    super.predict(this.previous ?? u);
    this.previous = u;
  }
}

export class ShortForm extends TextbookFilter {
  override updatedCovariance(_K: Matrix, rest: Matrix): Matrix {
    return rest.mmul(this.P);
  }
}

export class HalfJosephForm extends TextbookFilter {
  override updatedCovariance(_K: Matrix, rest: Matrix): Matrix {
    return sandwich(rest, this.P);
  }
}

export class TransposedDynamics extends TextbookFilter {
  override predictedCovariance(): Matrix {
    return sandwich(this.A.transpose(), this.P).add(this.W);
  }
}

export class NoiseBeforeDynamics extends TextbookFilter {
  override predictedCovariance(): Matrix {
    return sandwich(this.A, Matrix.add(this.P, this.W));
  }
}

export class UncorrelatedSensors extends TextbookFilter {
  override update(y: number[]): void {
    this.V = Matrix.diag(this.V.diag());
    super.update(y);
  }
}

/** Guards the inverse with a number that is small only in some units. */
export class FixedEpsilon extends TextbookFilter {
  override gain(): Matrix {
    return this.P.mmul(this.C.transpose()).mmul(inverse(Matrix.eye(this.S.rows).mul(1e-9).add(this.S)));
  }
}

export class DroppedGenerator extends TextbookSetFilter {
  override updatedGenerators(ofPrediction: Matrix, ofSensors: Matrix): Matrix {
    return beside(ofPrediction, ofSensors.removeColumn(ofSensors.columns - 1));
  }
}

/** The sum of the old generators lies inside the set that they span. */
export class InnerReduction extends TextbookSetFilter {
  override cover(old: Matrix): Matrix {
    return Matrix.columnVector(old.sum('row'));
  }
}

/** Adds half-widths as if they were standard deviations. */
export class RootSumSquareBox extends TextbookSetFilter {
  override cover(old: Matrix): Matrix {
    return Matrix.diag(old.to2DArray().map(row => Math.hypot(...row)));
  }
}
