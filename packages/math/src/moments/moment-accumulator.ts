import { requireInteger, requireNonNegative } from '../checks/options.js';
import { toVector } from '../matrices/to-matrix.js';
import {
  addEstimate,
  addSample,
  emptySums,
  estimateFrom,
  MOST_MOMENTS,
  type MomentEstimate,
  type MomentSums,
} from './moment-sums.js';

/** The number of moments to keep, checked. The default is 4. */
export function checkOrder(order = 4): number {
  return requireInteger('order', order, 1, MOST_MOMENTS);
}

/** Takes the first `order` raw moments of a statistic that is never negative, in one pass and flat memory. */
export class MomentAccumulator {
  private readonly state: MomentSums;

  /** `order` is 4 by default. */
  constructor(order?: number) {
    this.state = emptySums(checkOrder(order));
  }

  add(sample: number): this {
    addSample(this.state, requireNonNegative('The sample', sample));
    return this;
  }

  /** Takes in the samples of another accumulator, or of its result, which may have come from another thread. */
  merge(other: MomentAccumulator | MomentEstimate): this {
    if (other instanceof MomentAccumulator) return other.state.count === 0 ? this : this.merge(other.result());
    const samples = (name: string, list: number[], length?: number): number[] =>
      toVector(name, list, length, 'as this accumulator has').map((entry, i) =>
        requireNonNegative(`${name}[${i}]`, entry),
      );
    addEstimate(this.state, {
      count: requireInteger('count', other?.count, 1),
      moments: samples('moments', other.moments, this.state.sums.length),
      largest: samples('largest', other.largest),
    });
    return this;
  }

  /** The estimate so far. More samples may follow. */
  result(): MomentEstimate {
    return estimateFrom(this.state);
  }
}
