import { describe } from '@residua/core';
import { GRID_STREAK } from '../columns/decimal-step.js';
import { isGap } from '../data/timing.js';
import type { MonitorModel } from '../model/monitor-model.js';
import type { RoundingState } from './rounding.js';

/** Something about the data that a user should know, though it is no alarm. */
export interface MonitorNotice {
  readonly kind: 'gap' | 'interval' | 'resolution';
  readonly message: string;
}

export interface NoticeState {
  time: number;
  /** Steps in a row that were much longer or shorter than when healthy. */
  oddSteps: number;
  afterGap: boolean;
  toldInterval: boolean;
  /** Rows for which some channel has surely been rounded, counted until the user is told. */
  roundedRows: number;
}

export const NO_NOTICES: readonly MonitorNotice[] = /* @__PURE__ */ Object.freeze([]);

/** Waiting this many rows makes one notice of what many channels show. */
const PATIENCE = 10;

export function noticeState(): NoticeState {
  return { time: Number.NaN, oddSteps: 0, afterGap: false, toldInterval: false, roundedRows: 0 };
}

function duration(ms: number): string {
  const [size, unit] = ms < 1e3 ? [1, 'ms'] : ms < 12e4 ? [1e3, 's'] : ms < 72e5 ? [6e4, 'min'] : [36e5, 'h'];
  return `${Number((ms / size).toPrecision(3))} ${unit}`;
}

/** Moves on to time `t`. Afterwards `state.afterGap` says whether the stream was cut just before it. */
export function followTime(state: NoticeState, t: unknown, interval: number | null): readonly MonitorNotice[] {
  const time = typeof t === 'number' && Number.isFinite(t) ? t : Number.NaN;
  const step = time - state.time;
  const already = state.afterGap;
  state.time = time;
  state.afterGap = interval !== null && isGap(step, interval);
  if (interval === null) return NO_NOTICES;

  if (step > 0) state.oddSteps = step > 1.5 * interval || step < interval / 1.5 ? state.oddSteps + 1 : 0;
  if (state.oddSteps >= 2 * PATIENCE && !state.toldInterval) {
    state.toldInterval = true;
    const effect = state.afterGap ? ' That is too far apart to judge: only a reading far out of range can alarm.' : '';
    const message = `Rows come every ${duration(step)}, and the healthy ones came every ${duration(interval)}.${effect} Fit on data at the same rate.`;
    return [{ kind: 'interval', message }];
  }
  if (!state.afterGap || already) return NO_NOTICES;
  const what = step < 0 ? `Time goes back by ${duration(-step)}` : `No rows came for ${duration(step)}`;
  return [{ kind: 'gap', message: `${what}, so prediction starts afresh.` }];
}

/** Tells, once, that readings come more coarsely rounded than the healthy ones. */
export function roundingNotice(
  state: NoticeState,
  { steps, streak }: RoundingState,
  { channels }: MonitorModel,
): MonitorNotice | undefined {
  if (state.roundedRows > PATIENCE) return undefined;
  const rounded = channels.flatMap((_, i) => (steps[i] > 0 && streak[i] >= GRID_STREAK ? [i] : []));
  if (rounded.length === 0 || state.roundedRows++ < PATIENCE) return undefined;
  const others = rounded.length > 1 ? ` and ${rounded.length - 1} more` : '';
  const which = `${describe(channels[rounded[0]])} (to ${steps[rounded[0]]})${others}`;
  const message = `Readings are rounded to a coarser resolution than the healthy ones: ${which}. That is allowed for as noise, so the smallest faults may be missed.`;
  return { kind: 'resolution', message };
}
