import { hashText } from '@residua/math';
import { readField } from './position.js';

/** This many late items in a row mean that the sender has started again, or that one wild value misled us. */
export const RESTART_AFTER = 100;

/** With two in each run of `restartAfter` items, they reach back a hundred times as far. */
const MOST_LANDMARKS = 200;

/**
 * A sender that starts again and a broker that delivers again both give a long run of late items. Only the second
 * repeats the readings too, so a digest of every few items is kept to know them by.
 */
export interface Restarts {
  lateInARow: number;
  untilLandmark: number;
  readonly landmarks: number[];
}

export function noRestarts(): Restarts {
  return { lateInARow: 0, untilLandmark: 0, landmarks: [] };
}

/** It leaves out the fields beside the readings, which may be stamped on arrival. NaN where JSON cannot hold them. */
function digestOf(position: number, item: unknown): number {
  try {
    return hashText(JSON.stringify([position, readField(item, 'y') ?? readField(item, 'value') ?? item]))[0];
  } catch {
    return Number.NaN;
  }
}

export function noteOnTime(state: Restarts, position: number, item: unknown, restartAfter: number): void {
  state.lateInARow = 0;
  if (state.untilLandmark-- > 0) return;
  state.untilLandmark = Math.ceil(restartAfter / 2) - 1;
  if (state.landmarks.push(digestOf(position, item)) > MOST_LANDMARKS) state.landmarks.shift();
}

/** Notes a late item, and says whether the sender has started again. */
export function noteLate(state: Restarts, position: number, item: unknown, restartAfter: number): boolean {
  const digest = digestOf(position, item);
  if (state.landmarks.some(landmark => landmark === digest)) state.lateInARow = 0;
  else state.lateInARow++;
  return state.lateInARow > restartAfter;
}
