import { checkOptions } from '@residua/core';
import { dlyap, dot, type Random } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { drawMatrix, listOf, pick, type Rows } from './draw.js';
import { addGaussianNoise, type GaussianModel, hasSoundCovariances } from './models.js';
import type { Term, Terms } from './simpler-models.js';
import { SIZE_OPTIONS, type SystemSizes, systemsWith } from './systems.js';

/** A Gaussian model whose matrices are uncertain too. */
export interface MultiplicativeModel extends GaussianModel {
  readonly multiplicative: Terms;
}

function drawTerms(nominal: Rows, random: Random): Term[] {
  return listOf(nominal[0].length === 0 ? 0 : random.integer(3), () => ({
    direction: drawMatrix(nominal.length, nominal[0].length, random),
    variance: pick([0.001, 0.01, 0.05, 0.2], random),
  }));
}

/** With `X = A X Aᵀ + I`, the second moment contracts if `Σ σ² Aᵢ X Aᵢᵀ < I`. Its trace is kept under 0.8. */
function isMeanSquareStable({ A, multiplicative }: MultiplicativeModel): boolean {
  const X = dlyap(A, 1);
  const energy = (d: number[]): number => X.reduce((sum, row, i) => sum + d[i] * dot(row, d), 0);
  const traces = multiplicative.A.flatMap(({ direction, variance }) => direction.map(row => variance * energy(row)));
  return traces.reduce((sum, part) => sum + part, 0) < 0.8;
}

/** Gaussian models with up to two multiplicative terms on each of `A`, `B` and `C`, mean-square stable in open loop. */
export function multiplicativeModels(options: SystemSizes = {}): Arbitrary<MultiplicativeModel> {
  return systemsWith(
    checkOptions('multiplicativeModels', options, SIZE_OPTIONS),
    (system, random) => ({
      ...addGaussianNoise(system, random),
      multiplicative: {
        A: drawTerms(system.A, random),
        B: drawTerms(system.B, random),
        C: drawTerms(system.C, random),
      },
    }),
    model => hasSoundCovariances(model) && isMeanSquareStable(model),
  );
}
