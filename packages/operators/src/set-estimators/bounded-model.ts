import { checkModel, type Model, noiseBounds, noiseCovariances, ResiduaError } from '@residua/core';
import {
  CIRCLE_WIDTH,
  congruence,
  filterRiccati,
  formatMode,
  modulus,
  solveSemidefinite,
  unreachableModes,
} from '@residua/math';
import type { Matrix } from 'ml-matrix';

/** A checked model with noise bounds `E` and `F`, and the covariances `W` and `V` that the noise has within them. */
export type BoundedModel = Readonly<Record<'A' | 'B' | 'C' | 'E' | 'F' | 'W' | 'V', Matrix>>;

export function checkBoundedModel(model: Model): BoundedModel {
  const checked = checkModel(model);
  if (Object.values(checked.multiplicative).some(terms => terms.length > 0)) {
    throw new ResiduaError(
      'INVALID_MODEL',
      'The model has multiplicative noise, which no set can bound: cover it in E and F, and leave it out.',
    );
  }
  return { A: checked.A, B: checked.B, C: checked.C, ...noiseBounds(checked), ...noiseCovariances(checked) };
}

/** `H Hᵀ`. */
export function covariation(H: Matrix): Matrix {
  return H.mmul(H.transpose());
}

/** `Σ = C P Cᵀ + F Fᵀ`. */
export function residualCovariation({ C, F }: BoundedModel, P: Matrix): Matrix {
  return congruence(C, P).add(covariation(F));
}

/** `M = P Cᵀ Σ⁻¹`, which corrects the prediction. The predictor-form gain is `L = A M`. */
export function correctionGain(model: BoundedModel, P: Matrix): Matrix {
  return solveSemidefinite(residualCovariation(model, P), model.C.mmul(P)).transpose();
}

/** The covariation `P` of the smallest invariant set of the error, and the gain `L` that makes it least. */
export function steadyObserver({ A, C, E, F }: BoundedModel): { P: Matrix; L: Matrix } {
  return filterRiccati(A, C, covariation(E), covariation(F));
}

/** Refuses a mode along which every set grows without bound: unseen, and unstable or kept moving by the noise. */
export function refuseUnseenGrowth({ A, C, E }: BoundedModel): void {
  const quiet = unreachableModes(A, E);
  for (const mode of unreachableModes(A.transpose(), C.transpose())) {
    const still = quiet.some(other => Math.hypot(other.real - mode.real, other.imaginary - mode.imaginary) < 1e-6);
    if (modulus(mode) < 1 + (still ? 1e-6 : -CIRCLE_WIDTH)) continue;
    throw new ResiduaError(
      'UNSTABLE',
      `The mode ${formatMode(mode)} of A does not decay and C does not see it, so the set would grow without bound.`,
    );
  }
}
