import type { MonitorParameters } from '../model/parameters.js';
import { type HoldState, holdState } from './hold.js';
import { type JumpState, jumpState } from './jumps.js';
import { type NoticeState, noticeState } from './notices.js';
import type { Onset } from './onset.js';
import { type PredictorState, predictorState } from './predictor.js';
import { type ReplayState, replayState } from './replays.js';
import { type RoundingState, roundingState } from './rounding.js';
import { type StatisticsState, statisticsState } from './statistics.js';

/** What is remembered of one unbroken run of rows. A gap wipes it. */
export interface RunState {
  readonly predictor: PredictorState;
  readonly hold: HoldState;
  readonly averages: StatisticsState;
  readonly jumps: JumpState;
  readonly replays: ReplayState;
  /** The running mean of `P r`. */
  readonly recent: Float64Array;
  /** Each channel's last reading, and how often it has been repeated. */
  readonly last: Float64Array;
  readonly repeats: Float64Array;
  /** Each drifting channel's running variance over its healthy one. */
  readonly variances: Float64Array;
  /** Those of the last row that alarmed in its own right. */
  suspects: readonly number[];
  /** Null between alarms. */
  onset: Onset | null;
}

export interface WatcherState {
  run: RunState;
  /** Rows in a row that had too few behind them to be predicted, across gaps. */
  blindRows: number;
  readonly rounding: RoundingState;
  readonly notices: NoticeState;
}

export function runState({ profiles, lags }: MonitorParameters): RunState {
  const channels = profiles.length;
  return {
    predictor: predictorState(channels, lags),
    hold: holdState(),
    averages: statisticsState(channels),
    jumps: jumpState(channels),
    replays: replayState(channels, profiles.filter(profile => profile.unrepeatable).length),
    recent: new Float64Array(channels),
    last: new Float64Array(channels).fill(Number.NaN),
    repeats: new Float64Array(channels),
    variances: new Float64Array(channels).fill(1),
    suspects: [],
    onset: null,
  };
}

export function watcherState(parameters: MonitorParameters): WatcherState {
  return {
    run: runState(parameters),
    blindRows: 0,
    rounding: roundingState(parameters.profiles.length),
    notices: noticeState(),
  };
}
