import { checkOptions, ResiduaError, type Residual, transduce } from '@residua/core';
import { checkOrder, emptySums, estimateFrom, type MomentEstimate, type MomentSums } from '@residua/math';
import type { OperatorFunction } from 'rxjs';
import { Whitener } from '../statistics/whitener.js';
import { addEnergy } from './energy-sums.js';

/** The options of `residualMoments`. */
export interface ResidualMomentsOptions {
  /** How many moments to take. Default 4. */
  readonly order?: number;
}

/** When a healthy simulation or log ends, emits the moments of its energy `rᵀS⁻¹r`, for `momentDetector`. */
export function residualMoments(options: ResidualMomentsOptions = {}): OperatorFunction<Residual, MomentEstimate> {
  const order = checkOrder(checkOptions('residualMoments', options, ['order']).order);
  const whitener = new Whitener();

  return transduce<Residual, MomentEstimate, { sums: MomentSums; skipped: number }>({
    name: 'residualMoments',
    config: { order },
    init: () => ({ sums: emptySums(order), skipped: 0 }),
    step(state, frame) {
      whitener.read(frame);
      if (!addEnergy(state.sums, whitener)) state.skipped++;
    },
    flush({ sums, skipped }, emit) {
      if (sums.count > 0) emit(estimateFrom(sums));
      else if (skipped > 0) throw new ResiduaError('TOO_FEW_ROWS', 'residualMoments: no frame had all its readings.');
    },
  });
}
