import { gaussianThreshold, MomentAccumulator, momentThreshold } from '@residua/math';
import type { MonitorThreshold } from '../model/monitor-model.js';
import type { Limits, Statistic } from '../model/parameters.js';
import { hold, holdState } from '../watch/hold.js';
import { sortedValues, upperLevel } from './quantiles.js';
import { mapStatistics, type Traces } from './traces.js';

export interface LimitOptions {
  readonly falseAlarmRate: number;
  readonly threshold: MonitorThreshold;
  readonly channels: number;
  /** How many inputs the predictor has. */
  readonly inputs: number;
}

/** A plant with no noise at all must not bring a limit to 0. */
const LOWEST_FACTOR = 0.5;

/** With this weight, a predictor with eight rows for each input gets about half the rate. */
const EXTRAPOLATION = 60;

interface Rule {
  /** The share of the rate at which it would alarm by itself. The statistics often alarm together, so these sum to over 1. */
  readonly share: number;
  readonly least: number;
  /** Its limit is doubled on a record of this many rows: the longer it remembers, the less a short record says of it. */
  readonly doubt: number;
}

/** Each row's score, as `monitor` would give it. */
export function scoresOf({ energy, spike, mode, trend, shift, noise }: Traces, limits: Limits): Float64Array {
  const recent = holdState();
  return energy.map((_, i) => {
    const own = Math.max(energy[i] / limits.energy, spike[i] / limits.spike, mode[i] / limits.mode);
    return Math.max(own, hold(recent, own), trend[i] / limits.trend, shift[i] / limits.shift, noise[i] / limits.noise);
  });
}

/** A limit for each statistic by itself. */
function separateLimits(traces: Traces, rate: number, channels: number): Limits {
  const gaussian = gaussianThreshold(rate / (16 * channels));
  const rules: Record<Statistic, Rule> = {
    energy: { share: 1 / 2, least: 1, doubt: 0 },
    spike: { share: 1 / 4, least: gaussian, doubt: 0 },
    trend: { share: 1 / 2, least: 0.5, doubt: 0 },
    shift: { share: 1 / 4, least: gaussian, doubt: 300 },
    noise: { share: 1 / 4, least: 1.4 * gaussian, doubt: 125 },
    mode: { share: 1 / 4, least: 0.1, doubt: 400 },
  };
  return mapStatistics(statistic => {
    const { share, least, doubt } = rules[statistic];
    const level = Math.max(upperLevel(sortedValues(traces[statistic]), share * rate), least);
    return level * (1 + Math.sqrt(doubt / traces.energy.length));
  });
}

/**
 * Limits under which held-out rows alarm at the rate asked, less two allowances: for how few alarms that rate rests on,
 * and for a predictor with many inputs and few rows, which must extrapolate on new data.
 */
export function setLimits(traces: Traces, { falseAlarmRate, threshold, channels, inputs }: LimitOptions): Limits {
  const rows = traces.energy.length;
  const rate = falseAlarmRate / (1 + EXTRAPOLATION * (inputs / rows) ** 2);
  const limits = separateLimits(traces, rate, channels);
  const scores = scoresOf(traces, limits);
  if (threshold === 'moments') {
    const moments = new MomentAccumulator();
    for (const score of scores) moments.add(score * score);
    const factor = Math.max(Math.sqrt(momentThreshold(moments.result().moments, falseAlarmRate)), 1);
    return mapStatistics(statistic => factor * limits[statistic]);
  }
  const wanted = rate / (1 + 1 / Math.sqrt(rows * falseAlarmRate));
  const factor = Math.max(upperLevel(scores.sort(), wanted), LOWEST_FACTOR);
  if (factor >= 1) return mapStatistics(statistic => factor * limits[statistic]);
  // What is left of the rate goes to the two statistics that judge single rows, whose tails are best known.
  return { ...limits, energy: factor * limits.energy, spike: factor * limits.spike };
}
