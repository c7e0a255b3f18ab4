import type { DesignedStage } from '@residua/core';
import {
  addProduct,
  blockDiagonal,
  blockMatrix,
  congruence,
  type FlatMatrix,
  flatten,
  groupStarts,
  multiply,
  solveSemidefinite,
  subtractProduct,
} from '@residua/math';
import { Matrix } from 'ml-matrix';

/** Whether a missing reading still reached the line's own controllers. */
export type Gaps = 'lost' | 'unmeasured';

type Pass = Record<'C' | 'precision' | 'F' | 'gain' | 'Ct' | 'errorBack' | 'biasBack', FlatMatrix>;

/** The step to the next stage of `s = [x; the line's prediction of x]`: `s⁺ = F s + G (v + bias) + noise`. */
function transition({ C }: DesignedStage, L: Matrix, next: DesignedStage | undefined): Record<'F' | 'G' | 'W', Matrix> {
  const n = C.columns;
  if (next === undefined) return { F: new Matrix(0, 2 * n), G: new Matrix(0, C.rows), W: new Matrix(0, 0) };
  const push = next.B.mmul(next.K).neg();
  const fromEstimate = blockMatrix([[push], [Matrix.add(next.A, push)]]);
  const LC = L.mmul(C);
  const F = fromEstimate.mmul(blockMatrix([[LC, Matrix.eye(n).sub(LC)]]));
  F.add(blockDiagonal([next.A, new Matrix(next.A.rows, n)]));
  return { F, G: fromEstimate.mmul(L), W: onState(next.W) };
}

function onState(W: Matrix): Matrix {
  return blockDiagonal([W, new Matrix(W.rows, W.rows)]);
}

/** The inverse of the rows and columns `kept`, with zeros for the others. */
function partialInverse(S: Matrix, kept: readonly number[]): Matrix {
  const picked = new Matrix(kept.length, S.rows);
  for (const [row, place] of kept.entries()) picked.set(row, place, 1);
  return picked.transpose().mmul(solveSemidefinite(congruence(picked, S), picked));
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

  constructor(stages: readonly DesignedStage[], missing: readonly number[], gaps: Gaps) {
    this.starts = groupStarts(stages.map(({ C }) => C.rows));
    const absent = new Set(missing);
    let P = onState(stages[0].W);
    const steps = stages.map((stage, k) => {
      const { V } = stage;
      const seen = V.diag().map((_, i) => (absent.has(this.starts[k] + i) ? 0 : 1));
      const L = gaps === 'lost' ? stage.L : stage.L.clone().mulRowVector(seen);
      const { F, G, W } = transition(stage, L, stages[k + 1]);
      const C = blockMatrix([[stage.C, new Matrix(stage.C.rows, stage.C.columns)]]);
      const kept = seen.flatMap((present, i) => (present ? [i] : []));
      const precision = partialInverse(congruence(C, P).add(V), kept);
      const gain = F.mmul(P).mmul(C.transpose()).add(G.mmul(V)).mmul(precision);
      const [error, bias] = [Matrix.sub(F, gain.mmul(C)), Matrix.sub(G, gain)];
      P = congruence(error, P).add(congruence(bias, V)).add(W);
      return { C, precision, F, gain, Ct: C.transpose(), errorBack: error.transpose(), biasBack: bias.transpose() };
    });

    let later = new Matrix(0, 0);
    for (let k = steps.length - 1; k >= 0; k--) {
      const { C, precision, F, gain, Ct, errorBack, biasBack } = steps[k];
      this.information[k] = congruence(biasBack, later).add(precision);
      later = congruence(errorBack, later).add(congruence(Ct, precision));
      this.passes[k] = {
        C: flatten(C),
        precision: flatten(precision),
        F: flatten(F),
        gain: flatten(gain),
        Ct: flatten(Ct),
        errorBack: flatten(errorBack),
        biasBack: flatten(biasBack),
      };
    }
  }

  /** `deviation` is `y − mean`, with any finite number where a reading is missing. */
  scores(deviation: readonly number[]): number[][] {
    const { passes, starts } = this;
    let state = new Array<number>(passes[0].C.columns).fill(0);
    const scores = passes.map(({ C, precision, F, gain }, k) => {
      const innovation = subtractProduct(deviation.slice(starts[k], starts[k + 1]), C, state);
      state = addProduct(multiply(F, state), gain, innovation);
      return multiply(precision, innovation);
    });
    let later: number[] = [];
    for (let k = passes.length - 1; k >= 0; k--) {
      const here = addProduct(multiply(passes[k].Ct, scores[k]), passes[k].errorBack, later);
      addProduct(scores[k], passes[k].biasBack, later);
      later = here;
    }
    return scores;
  }
}
