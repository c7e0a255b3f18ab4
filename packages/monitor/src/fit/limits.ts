import { gaussianThreshold, MomentAccumulator, momentThreshold } from '@residua/math';
import type { MonitorThreshold } from '../model/monitor-model.js';
import { type Limits, STATISTICS, type Statistic } from '../model/parameters.js';
import { sortedValues, upperLevel } from './quantiles.js';
import { mapStatistics, type Traces } from './traces.js';

export interface LimitOptions {
  readonly falseAlarmRate: number;
  readonly threshold: MonitorThreshold;
  readonly channels: number;
}

/** Each row's highest statistic over its limit. */
export function scoresOf(traces: Traces, limits: Limits): Float64Array {
  const scores = new Float64Array(traces.energy.length);
  for (const statistic of STATISTICS) {
    const [values, limit] = [traces[statistic], limits[statistic]];
    for (let i = 0; i < scores.length; i++) scores[i] = Math.max(scores[i], values[i] / limit);
  }
  return scores;
}

function firstLimits(traces: Traces, { falseAlarmRate, channels }: LimitOptions): Limits {
  const rows = traces.energy.length;
  const gaussian = gaussianThreshold(falseAlarmRate / (16 * channels));
  const rules: Record<Statistic, { share: number; least: number; memory: number }> = {
    energy: { share: 1 / 2, least: 1, memory: 0 },
    spike: { share: 1 / 4, least: gaussian, memory: 0 },
    trend: { share: 1 / 4, least: 0.5, memory: 9 },
    shift: { share: 1 / 4, least: gaussian, memory: 300 },
    noise: { share: 1 / 4, least: 1.4 * gaussian, memory: 125 },
    mode: { share: 1 / 4, least: 0.1, memory: 400 },
  };
  return mapStatistics(statistic => {
    const { share, least, memory } = rules[statistic];
    return (
      Math.max(upperLevel(sortedValues(traces[statistic]), share * falseAlarmRate), least) *
      (1 + Math.sqrt(memory / rows))
    );
  });
}

export function setLimits(traces: Traces, options: LimitOptions): Limits {
  const { falseAlarmRate, threshold } = options;
  const limits = firstLimits(traces, options);
  const scores = scoresOf(traces, limits);
  if (threshold === 'moments') {
    const moments = new MomentAccumulator();
    for (const score of scores) moments.add(score * score);
    const factor = Math.sqrt(momentThreshold(moments.result().moments, falseAlarmRate));
    return mapStatistics(statistic => factor * limits[statistic]);
  }
  const rate = falseAlarmRate / (1 + 1 / Math.sqrt(scores.length * falseAlarmRate));
  const factor = Math.max(upperLevel(scores.sort(), rate), 0.5) * (1 + 1 / Math.sqrt(scores.length));
  return { ...limits, energy: factor * limits.energy, spike: factor * limits.spike };
}
