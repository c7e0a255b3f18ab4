import { checkOptions, type MatrixLike, toCovariance, toVector, zeros } from '@residua/math';
import type { Matrix } from 'ml-matrix';

/** What is known of the state one step before the first frame. */
export interface InitialBelief {
  /** Default 0. */
  readonly mean?: readonly number[];
  /** Default 10⁶: next to nothing is known, so that the first readings raise no alarm. */
  readonly covariance?: MatrixLike;
}

const VAGUE = 1e6;

export function checkBelief(initial: InitialBelief = {}, states: number): { mean: number[]; covariance: Matrix } {
  checkOptions('initial', initial, ['mean', 'covariance']);
  return {
    mean: toVector('initial.mean', initial.mean ?? zeros(states), states, 'one per state'),
    covariance: toCovariance('initial.covariance', initial.covariance ?? VAGUE, states, 'state'),
  };
}
