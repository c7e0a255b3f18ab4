import { checkOptions, count, ResiduaError, requireFunction, requireOneOf, requireProbability } from '@residua/core';
import { FEWEST_READINGS } from './columns/assign-role.js';
import { type Survey, survey } from './columns/survey.js';
import { type HealthyData, joinExports } from './data/healthy-data.js';
import { calibrate } from './fit/calibrate.js';
import { learnPredictor } from './fit/learn-predictor.js';
import { type FitProgress, progressTo } from './fit/progress.js';
import { reportColumns } from './fit/report-columns.js';
import { standardise } from './fit/series.js';
import { warningsFor } from './fit/warnings.js';
import type { MonitorModel, MonitorThreshold } from './model/monitor-model.js';

/** The options of `fitMonitor`. */
export interface FitMonitorOptions {
  /** The share of healthy rows that may alarm. The default is 0.01. */
  readonly falseAlarmRate?: number;
  /** `moments` gives a limit that holds whatever the scores' distribution, and so finds less. The default is `empirical`. */
  readonly threshold?: MonitorThreshold;
  /** Columns to leave out. */
  readonly ignore?: readonly string[];
  /** Columns to watch even if they look like labels or counters. */
  readonly watch?: readonly string[];
  readonly onProgress?: (progress: FitProgress) => void;
}

const MOST_CHANNELS = 1000;
const LOWEST_RATE = 1e-12;

function checkChannels({ channels, columns }: Survey, rows: number): void {
  if (rows < FEWEST_READINGS) {
    throw new ResiduaError(
      'TOO_FEW_ROWS',
      `The healthy data have ${count(rows, 'row', 'rows')}: too few to learn from. Give a few hundred.`,
    );
  }
  if (channels.length === 0) {
    const roles = [...new Set(columns.map(({ role }) => role))].join(', ');
    throw new ResiduaError(
      'INVALID_TABLE',
      `The healthy data have no column to watch${roles && `: each is one of ${roles}`}.`,
    );
  }
  if (channels.length > MOST_CHANNELS) {
    const advice = 'Ignore some, or fit one model for each part of the plant';
    throw new ResiduaError(
      'LIMIT_EXCEEDED',
      `There are ${channels.length} columns to watch, and the limit is ${MOST_CHANNELS}. ${advice}.`,
    );
  }
}

/** Learns from healthy data how a plant behaves, and how far it may stray. Run the result with `monitor`. */
export function fitMonitor(
  healthy: HealthyData | readonly HealthyData[],
  options: FitMonitorOptions = {},
): MonitorModel {
  checkOptions('fitMonitor', options, ['falseAlarmRate', 'threshold', 'ignore', 'watch', 'onProgress']);
  const falseAlarmRate = requireProbability('falseAlarmRate', options.falseAlarmRate ?? 0.01);
  if (falseAlarmRate < LOWEST_RATE) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `falseAlarmRate is ${falseAlarmRate}: it must be at least ${LOWEST_RATE}.`,
    );
  }
  const threshold = requireOneOf('threshold', options.threshold ?? 'empirical', ['empirical', 'moments']);
  const progress = progressTo(requireFunction('onProgress', options.onProgress ?? (() => {})));

  progress('reading the columns', 0);
  const table = joinExports(healthy);
  const surveyed = survey(table, options.ignore ?? [], options.watch ?? []);
  const { channels } = surveyed;
  checkChannels(surveyed, table.starts.length);
  const series = standardise(channels, table.starts);
  const learnt = learnPredictor(series, progress);
  progress('setting limits', 0);
  const calibration = calibrate(series, learnt, {
    falseAlarmRate,
    threshold,
    channels: channels.length,
    inputs: channels.length * learnt.regression.lags,
  });
  const columns = reportColumns(surveyed, calibration.parameters);
  // Glitches were never scored, but each would have alarmed.
  const glitches = channels.reduce((sum, channel) => sum + channel.glitches, 0);
  progress('setting limits', 1);

  return {
    format: 'residua-monitor',
    version: 1,
    channels: channels.map(({ name }) => name),
    columns,
    falseAlarmRate,
    measuredFalseAlarmRate: Math.min(calibration.measuredRate + glitches / series.length, 1),
    threshold,
    rows: series.length,
    interval: table.interval,
    warnings: warningsFor(channels, learnt.badRows, calibration, falseAlarmRate),
    parameters: calibration.parameters,
  };
}
