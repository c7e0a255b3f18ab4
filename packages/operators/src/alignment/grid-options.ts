import {
  type DropOptions,
  ResiduaError,
  requireInteger,
  requireNonNegative,
  requireOneOf,
  requirePositive,
} from '@residua/core';
import { MAX_GAP } from './position.js';
import { RESTART_AFTER } from './restarts.js';

/** The options of `resample`. */
export interface ResampleOptions extends DropOptions {
  /** The time between frames, in ms. Steps are counted from the first reading, and each reading joins the nearest. */
  readonly period: number;
  /** What several readings in one step become: the one `nearest` to its time (the default), or their `mean`. */
  readonly method?: 'nearest' | 'mean';
  /** How long a step waits for a sensor that lags behind the newest reading, in ms. Default 0. */
  readonly lateness?: number;
  /** For how long a reading is repeated in steps that have none, in ms. Default 0: they show it as missing. */
  readonly hold?: number;
  /** The most frames that are made for one gap. The rest of it is skipped and reported. Default 1,000. */
  readonly maxGap?: number;
  /** After this many late readings in a row that are no repeats, the clock has started again. Default 100. */
  readonly restartAfter?: number;
}

export type GridSettings = Required<Omit<ResampleOptions, 'onDrop'>>;

export const GRID_OPTIONS = ['period', 'method', 'lateness', 'hold', 'maxGap', 'restartAfter', 'onDrop'] as const;

const MOST_OPEN_STEPS = 10_000;

export function gridSettings(options: ResampleOptions): GridSettings {
  const period = requirePositive('period', options.period);
  const lateness = requireNonNegative('lateness', options.lateness ?? 0);
  if (lateness > MOST_OPEN_STEPS * period) {
    throw new ResiduaError('LIMIT_EXCEEDED', `lateness is ${lateness}: it may be ${MOST_OPEN_STEPS} periods at most.`);
  }
  return {
    period,
    lateness,
    method: requireOneOf('method', options.method ?? 'nearest', ['nearest', 'mean']),
    hold: requireNonNegative('hold', options.hold ?? 0),
    maxGap: requireInteger('maxGap', options.maxGap ?? MAX_GAP, 0, 1_000_000),
    restartAfter: requireInteger('restartAfter', options.restartAfter ?? RESTART_AFTER, 1),
  };
}
