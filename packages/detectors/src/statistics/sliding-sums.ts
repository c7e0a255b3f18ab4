import { requireInteger } from '@residua/core';

const LONGEST_WINDOW = 100_000;

export function requireWindow(window: unknown): number {
  return requireInteger('window', window, 1, LONGEST_WINDOW);
}

/** The state of several sums over the same last few steps. */
export interface SlidingSums {
  /** One row a step. Before `next` they hold this round's values; from there on, sums to the end of the last round. */
  readonly rows: number[];
  /** The sums of this round's values. */
  readonly fresh: number[];
  next: number;
}

export function slidingSums(): SlidingSums {
  return { rows: [], fresh: [], next: 0 };
}

/**
 * Adds a step's `values` and replaces them with the sums over `window` steps, in constant time on average.
 * Nothing is ever subtracted, so one wild reading leaves no rounding behind when it drops out.
 */
export function slide(sums: SlidingSums, values: number[], window: number): void {
  const { rows, fresh } = sums;
  const width = values.length;
  const start = sums.next++ * width;
  for (let i = 0; i < width; i++) {
    rows[start + i] = values[i];
    fresh[i] = start === 0 ? values[i] : fresh[i] + values[i];
    values[i] = start + width < rows.length ? fresh[i] + rows[start + width + i] : fresh[i];
  }
  if (sums.next < window) return;
  for (let at = start - 1; at >= 0; at--) rows[at] += rows[at + width];
  sums.next = 0;
}
