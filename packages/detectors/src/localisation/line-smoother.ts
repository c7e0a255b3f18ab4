import type { DesignedStage } from '@residua/core';
import {
  addProduct,
  type FlatMatrix,
  flatten,
  groupStarts,
  invertDefinite,
  multiply,
  subtractProduct,
  symmetrise,
  zeros,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { type JointStage, jointStage, onState } from './joint-stage.js';

/** Whether a missing reading still reached the line's own controllers. */
export type Gaps = 'lost' | 'unmeasured';

type Pass = Record<'C' | 'precision' | 'F' | 'gain' | 'gainBack' | 'Ct' | 'errorBack' | 'biasBack', FlatMatrix>;

/** The inverse of the rows and columns that are `seen`, with zeros for the others. It overwrites `S`. */
function partialInverse(S: Matrix, seen: readonly number[]): Matrix {
  if (S.rows === 0) return S;
  S.mulRowVector(seen).mulColumnVector(seen);
  for (const [i, present] of seen.entries()) if (!present) S.set(i, i, 1);
  return invertDefinite(S).mulRowVector(seen);
}

/**
 * Each stage's score `Hdᵀ Σ⁻¹ (y − mean)` for one set of missing readings, by a Kalman filter down the line and
 * de Jong's disturbance smoother back up it. The time is linear in the stages, where the dense product's is square.
 */
export class LineSmoother {
  /** The covariance of each stage's score. */
  readonly information: Matrix[] = [];
  private readonly passes: Pass[] = [];
  private readonly starts: number[];

  /** `joint` holds each stage's `jointStage`. */
  constructor(stages: readonly DesignedStage[], joint: readonly JointStage[], missing: readonly number[], gaps: Gaps) {
    this.starts = groupStarts(stages.map(({ C }) => C.rows));
    const absent = new Set(missing);
    let P = onState(stages[0].W);
    const steps = stages.map((stage, k) => {
      const seen = stage.V.diag().map((_, i) => (absent.has(this.starts[k] + i) ? 0 : 1));
      const { C, V, F, G, W } =
        gaps === 'unmeasured' && seen.includes(0)
          ? jointStage({ ...stage, L: stage.L.clone().mulRowVector(seen) }, stages[k + 1])
          : joint[k];
      const Ct = C.transpose();
      const PCt = P.mmul(Ct);
      const precision = partialInverse(C.mmul(PCt).add(V), seen);
      const gain = F.mmul(PCt).add(G.mmul(V)).mmul(precision);
      // What the filter's error at this stage, and a bias here, do to its error at the next.
      const [error, bias] = [gain.mmul(C).neg().add(F), Matrix.sub(G, gain)];
      const [errorBack, biasBack] = [error.transpose(), bias.transpose()];
      P = symmetrise(error.mmul(P).mmul(errorBack).add(bias.mmul(V).mmul(biasBack)).add(W));
      this.passes[k] = {
        C: flatten(C),
        precision: flatten(precision),
        F: flatten(F),
        gain: flatten(gain),
        gainBack: flatten(gain.transpose()),
        Ct: flatten(Ct),
        errorBack: flatten(errorBack),
        biasBack: flatten(biasBack),
      };
      return { C, Ct, precision, error, errorBack, bias, biasBack };
    });

    let later = new Matrix(0, 0);
    for (let k = steps.length - 1; k >= 0; k--) {
      const { C, Ct, precision, error, errorBack, bias, biasBack } = steps[k];
      this.information[k] = biasBack.mmul(later).mmul(bias).add(precision);
      later = errorBack.mmul(later).mmul(error).add(Ct.mmul(precision).mmul(C));
    }
  }

  /** `deviation` is `y − mean`, with any finite number where a reading is missing. `weighted` gets `Σ⁻¹` times it. */
  scores(deviation: readonly number[], weighted?: number[]): number[][] {
    const { passes, starts } = this;
    let state = zeros(passes[0].C.columns);
    const scores = passes.map(({ C, precision, F, gain }, k) => {
      const innovation = subtractProduct(deviation.slice(starts[k], starts[k + 1]), C, state);
      state = addProduct(multiply(F, state), gain, innovation);
      return multiply(precision, innovation);
    });
    let later: number[] = [];
    for (let k = passes.length - 1; k >= 0; k--) {
      const here = addProduct(multiply(passes[k].Ct, scores[k]), passes[k].errorBack, later);
      weighted?.splice(starts[k], scores[k].length, ...subtractProduct(scores[k], passes[k].gainBack, later));
      addProduct(scores[k], passes[k].biasBack, later);
      later = here;
    }
    return scores;
  }
}
