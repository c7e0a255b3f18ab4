import {
  blank,
  type FlatMatrix,
  flatten,
  type Generators,
  type Reduction,
  trustedZonotope,
  type Zonotope,
  zeros,
} from '@residua/math';
import type { BoundedModel } from './bounded-model.js';
import { ErrorCovariance } from './error-covariance.js';
import type { RoundingMargins } from './rounding-margins.js';
import { SetRecursion } from './set-recursion.js';

/** What the filter knows of its error after a step. */
export interface ErrorBound {
  readonly generators: Generators;
  readonly halfWidths: readonly number[];
  readonly covariance: number[][];
}

/** All that a step yields and that does not depend on the readings' values. */
export interface SetStep {
  readonly error: ErrorBound;
  /** The generators that the frame shows. */
  readonly shown: Generators;
  readonly residualSet: Zonotope;
  readonly residualCovariance: number[][];
  /** `M`, valid until the next step. */
  readonly correction: FlatMatrix;
  /** `L = A M`. */
  readonly gain: number[][];
}

/** What the filter carries from step to step beside its estimate. */
export interface SetMemory {
  /** Null once a steady filter's error is inside its invariant set. */
  error: ErrorBound | null;
  /** In a steady filter, columns that bound how far the next prediction's error may lie outside that set. */
  transient: number[][] | null;
}

/** The half of the filter that ignores the readings' values. It holds only scratch space, so subscribers share one. */
export interface SetUncertainty {
  errorOf(memory: SetMemory): ErrorBound;
  advance(memory: SetMemory, margins: RoundingMargins, present: readonly number[]): SetStep;
}

/** Predicts, reduces and corrects the set at every step. */
export class VaryingUncertainty implements SetUncertainty {
  private readonly A: FlatMatrix;
  private readonly sets: SetRecursion;
  private readonly covariances: ErrorCovariance;
  private readonly origin: readonly number[];

  constructor(model: BoundedModel, reduction: Reduction) {
    this.A = flatten(model.A);
    this.sets = new SetRecursion(model, reduction);
    this.covariances = new ErrorCovariance(model);
    this.origin = zeros(model.C.rows);
  }

  errorOf(memory: SetMemory): ErrorBound {
    return memory.error as ErrorBound;
  }

  /** With the given correction gain, or else the best for the readings that are `present`. */
  advance(memory: SetMemory, margins: RoundingMargins, present: readonly number[], given?: FlatMatrix): SetStep {
    const { generators, covariance } = this.errorOf(memory);
    this.sets.predict(generators, margins);
    const step = this.finish(covariance, given ?? this.sets.bestGain(present));
    memory.error = step.error;
    return step;
  }

  /** The step whose prediction has the error set `H`, after one that left this `covariance`. */
  assume(H: Generators, outputMargins: readonly number[], covariance: number[][], correction: FlatMatrix): SetStep {
    this.sets.assume(H, outputMargins);
    return this.finish(covariance, correction);
  }

  private finish(covariance: number[][], correction: FlatMatrix): SetStep {
    const { sets, covariances } = this;
    sets.correct(correction);
    covariances.advance(covariance, correction);
    return {
      error: { generators: sets.generators, halfWidths: sets.halfWidths, covariance: covariances.covariance },
      shown: sets.generators,
      residualSet: trustedZonotope(this.origin, sets.residualGenerators),
      residualCovariance: covariances.residualCovariance,
      correction,
      gain: product(this.A, correction),
    };
  }
}

function product(A: FlatMatrix, M: FlatMatrix): number[][] {
  const result = new Array<number[]>(A.rows);
  for (let i = 0; i < A.rows; i++) {
    const row = blank(M.columns);
    for (let j = 0; j < M.columns; j++) {
      let sum = 0;
      for (let k = 0; k < A.columns; k++) sum += A.data[i * A.columns + k] * M.data[k * M.columns + j];
      row[j] = sum;
    }
    result[i] = row;
  }
  return result;
}
