import { describe } from '../checks/describe.js';
import {
  checkOptions,
  requireFinite,
  requireInteger,
  requireNonNegative,
  requireProbability,
} from '../checks/options.js';
import { findRoot } from '../equations/find-root.js';
import { ResiduaError } from '../residua-error.js';
import { MOST_MOMENTS, type MomentEstimate } from './moment-sums.js';
import { rateWithMargin } from './sample-margin.js';
import { families, tailBound } from './worst-law.js';

/** The raw moments `E q, E q², …` of a statistic that is never negative, or an estimate of them from samples. */
export type Moments = readonly number[] | Pick<MomentEstimate, 'moments' | 'count'>;

/** The options of `momentThreshold`. */
export interface MomentThresholdOptions {
  /** Adds a margin for sampling error, so that the rate holds with this probability. It needs an estimate's `count`. */
  readonly confidence?: number;
}

function checkMoments(given: Moments): number[] {
  const list = (given as Partial<MomentEstimate> | undefined)?.moments ?? given;
  if (!(Array.isArray(list) || list instanceof Float64Array) || list.length === 0) {
    throw new ResiduaError('INVALID_OPTION', `moments is ${describe(list)}: give the raw moments [E q, E q², …].`);
  }
  if (list.length > MOST_MOMENTS) {
    throw new ResiduaError('LIMIT_EXCEEDED', `moments has ${list.length} entries: the limit is ${MOST_MOMENTS}.`);
  }
  const moments = Array.from(list, (moment, i) => requireNonNegative(`moments[${i}]`, moment));
  const stray = moments.findIndex(moment => moment > 0);
  if (stray > 0) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `No law on [0, ∞) has these moments: moments[${stray}] must be 0, as the mean is.`,
    );
  }
  return moments;
}

/** The worst tail as a function of the limit, in units of the mean. */
function worstTail(moments: readonly number[]): (limit: number) => number {
  const scaled = moments.map((moment, i) => moments.slice(0, i + 1).reduce(rest => rest / moments[0], moment));
  if (!scaled.every(moment => moment < 1e150)) {
    throw new ResiduaError('LIMIT_EXCEEDED', 'moments span too many orders of magnitude: use fewer of them.');
  }
  const candidates = families([1, ...scaled]);
  return limit => candidates.reduce((least, family) => Math.min(least, tailBound(family, limit)), 1);
}

function samplesBehind(moments: Moments): number {
  if ('count' in moments) return requireInteger('moments.count', moments.count, 1, 1e12);
  throw new ResiduaError('INVALID_OPTION', 'confidence needs the number of samples: give { moments, count }.');
}

/** The least limit that no law on [0, ∞) with these moments passes more often than `falseAlarmRate`. */
export function momentThreshold(
  moments: Moments,
  falseAlarmRate: number,
  options: MomentThresholdOptions = {},
): number {
  const { confidence } = checkOptions('momentThreshold', options, ['confidence']);
  const checked = checkMoments(moments);
  let rate = requireProbability('falseAlarmRate', falseAlarmRate);
  if (confidence !== undefined) {
    rate = rateWithMargin(rate, samplesBehind(moments), requireProbability('confidence', confidence));
  }
  const [mean] = checked;
  if (mean === 0) return 0;
  if (checked.length === 1) return mean / rate;

  // On logarithmic axes the bound is nearly straight. Markov's bound starts the search from above.
  const tail = worstTail(checked);
  const excess = (logLimit: number): number => Math.log(tail(Math.exp(logLimit)) / rate);
  let [low, high] = [0, -Math.log(rate)];
  for (let stride = 1; excess(low) <= 0; stride *= 2) {
    [low, high] = [low - stride, low];
    // So much of the law is at 0 that any limit keeps the promise.
    if (stride > 16) return mean * Math.exp(high);
  }
  return mean * Math.exp(findRoot(excess, low, high, 1e-12));
}

/** The highest rate at which a law on [0, ∞) with these moments can reach `threshold`. */
export function worstCaseRate(moments: Moments, threshold: number): number {
  const checked = checkMoments(moments);
  const [mean] = checked;
  const tail = mean === 0 ? () => 0 : worstTail(checked);
  return requireFinite('threshold', threshold) <= 0 ? 1 : tail(threshold / mean);
}
