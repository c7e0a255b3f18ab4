import { badFrame, type Residual } from '@residua/core';
import { factorLdl, hasEntries, presentEntries, solveUnitLower } from '@residua/math';

/** A residual that has mean 0 when healthy. Under a replay it has `replayMean`, and more covariance. */
export interface WatermarkResponse extends Residual {
  readonly replayMean: number[];
  readonly replaySpread: number[][];
}

/** `−2 ln` of a Gaussian density over some entries, less its constant. */
function surprise(covariance: number[][], present: readonly number[]): (x: Float64Array) => number {
  const size = present.length;
  const [L, D] = [new Float64Array(size * size), new Float64Array(size)];
  if (!factorLdl(covariance, present, L, D)) throw badFrame("the response's covariance is not positive definite.");
  // A reading that only repeats the others, as under a vague start, says nothing.
  const logDeterminant = D.reduce((sum, pivot) => sum + Math.log(pivot || 1), 0);
  return x => {
    solveUnitLower(L, x, size);
    let sum = logDeterminant;
    for (let i = 0; i < size; i++) if (D[i] > 0) sum += (x[i] * x[i]) / D[i];
    return sum;
  };
}

function likelihoodRatio(
  known: WatermarkResponse,
  present: readonly number[],
): (response: WatermarkResponse) => number {
  const widened = known.residualCovariance.map((row, i) => row.map((entry, j) => entry + known.replaySpread[i][j]));
  const [healthy, replayed] = [surprise(known.residualCovariance, present), surprise(widened, present)];
  const [plain, centred] = [new Float64Array(present.length), new Float64Array(present.length)];
  return ({ residual, replayMean }) => {
    for (let i = 0; i < present.length; i++) {
      plain[i] = residual[present[i]];
      centred[i] = plain[i] - replayMean[present[i]];
    }
    const ratio = (healthy(plain) - replayed(centred)) / 2;
    // Only a reading so wild that both terms overflow gives a NaN.
    return Number.isNaN(ratio) ? Number.POSITIVE_INFINITY : ratio;
  };
}

/**
 * Makes the function that gives `ln N(r; mean, Σ + U) − ln N(r; 0, Σ)` over the entries present, or null for none.
 * It factors again only when the matrices or the missing entries change.
 */
export function replayLikelihood(): (response: WatermarkResponse) => number | null {
  let last: { known: WatermarkResponse; present: number[]; ratio: (response: WatermarkResponse) => number } | undefined;
  return response => {
    if (
      last?.known.residualCovariance !== response.residualCovariance ||
      last.known.replaySpread !== response.replaySpread ||
      !hasEntries(response.residual, last.present)
    ) {
      const present = presentEntries(response.residual);
      last = { known: response, present, ratio: likelihoodRatio(response, present) };
    }
    return last.present.length === 0 ? null : last.ratio(response);
  };
}
