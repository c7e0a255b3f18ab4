import { badFrame, checkOptions, describe, type FrameOperator, judge, lift, type Measured } from '@residua/core';
import { presentEntries, setScore, toZonotope, type ZonotopeLike } from '@residua/math';
import { type Tested, tested } from '../statistics/tested.js';
import { setSuspects } from './set-suspects.js';

/** What a set test needs. */
export interface BoundedResidual {
  /** `NaN` or `null` where a reading is missing. */
  readonly residual: readonly (number | null)[];
  /** Holds a healthy residual, over all entries, missing or not. */
  readonly residualSet: ZonotopeLike;
}

/** The residual with `NaN` for each missing entry. A broken estimator must not pass for a missing reading. */
function readResidual({ residual, residualSet, y }: BoundedResidual & Partial<Measured>): readonly number[] {
  if (!Array.isArray(residual) || residualSet === undefined) {
    const missing = Array.isArray(residual) ? 'residualSet is undefined' : `residual is ${describe(residual)}`;
    throw badFrame(`${missing}: put a set estimator, such as zonotopicKalmanFilter, before the detector.`);
  }
  if (residual.every(Number.isFinite)) return residual;
  return residual.map((entry, i) => {
    if (Number.isFinite(entry)) return entry;
    const read = y?.length === residual.length && Number.isFinite(y[i]);
    if (!read && (entry === null || Number.isNaN(entry))) return Number.NaN;
    throw badFrame(`residual[${i}] is ${describe(entry)}: it must be finite, or NaN where the reading is missing.`);
  });
}

/**
 * Alarms when the residual is outside `residualSet`, which noise within its bounds can never cause. The score is the
 * residual's gauge, over the readings that are present.
 */
export function setMembership(options: Record<string, never> = {}): FrameOperator<BoundedResidual, Tested> {
  checkOptions('setMembership', options, []);

  return lift({
    name: 'setMembership',
    init: () => null,
    step(_state, frame: BoundedResidual): Tested {
      const residual = readResidual(frame);
      const set = toZonotope('residualSet', frame.residualSet, residual.length, 'entry of the residual');
      const present = presentEntries(residual);
      if (present.length === 0) return tested(judge(frame, 'setMembership', null), null);

      const complete = present.length === residual.length;
      const shadow = complete ? set : set.project(present);
      const point = complete ? residual : present.map(i => residual[i]);
      const score = setScore(shadow, point, true);
      const suspects = score > 1 ? setSuspects(shadow, point, score).map(place => present[place]) : undefined;
      return tested(judge(frame, 'setMembership', score, suspects), Math.min(score, Number.MAX_VALUE));
    },
  });
}
