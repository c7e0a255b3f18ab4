import { ResiduaError } from '@residua/core';
import type { ErrorBound } from './set-uncertainty.js';

/** What tells a set that grows without bound from one that is only large. */
export interface Growth {
  /** The largest size so far of the initial set, the noise and the error's standard deviation. */
  usual: number;
  /** The widest that the set has been since it became far wider than that, and how often it has beaten itself. */
  widest: number;
  records: number;
}

const FAR_WIDER = 1e4;
/** A set that swelled during a gap in the readings shrinks again before it sets this many records. */
const MOST_RECORDS = 50;
/** Squares of more than this overflow. */
const LARGEST = 1e140;

export function watchGrowth(growth: Growth, error: ErrorBound, center: readonly number[], observed: boolean): void {
  let width = 0;
  let variance = 0;
  let reach = 0;
  for (let i = 0; i < center.length; i++) {
    width = Math.max(width, error.halfWidths[i]);
    variance = Math.max(variance, error.covariance[i][i]);
    reach = Math.max(reach, Math.abs(center[i]));
  }
  // Rounding, which the set covers too, goes with the centre.
  growth.usual = Math.max(growth.usual, Math.sqrt(variance), 1e-8 * reach);
  if (width <= FAR_WIDER * growth.usual) {
    growth.widest = 0;
    growth.records = 0;
  } else if (width > growth.widest) {
    growth.widest = width;
    if (observed) growth.records++;
  }
  if (growth.records <= MOST_RECORDS && width < LARGEST && reach < LARGEST && variance < LARGEST ** 2) return;
  const advice = 'Raise columns, or use steady: true or the "cluster" reduction; or an unstable mode has gone unseen.';
  throw new ResiduaError(
    'DIVERGED',
    `the set grows without bound, to a half-width of ${width.toPrecision(3)}. ${advice}`,
  );
}
