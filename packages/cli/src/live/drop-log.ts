import { type Drop, type DropReason, describe } from '@residua/core';
import { note, warn } from '../terminal/messages.js';

const ALWAYS_SHOWN = 10;
const QUIET_TIME = 60_000;

export interface DropLog {
  add(drop: Pick<Drop, 'reason' | 'message' | 'plant'> & { readonly count?: number }): void;
  /** Prints the totals. */
  finish(): void;
}

/** Warns of the first drops of each reason, and after those of one a minute, so that a flood cannot fill a disk. */
export function dropLog(): DropLog {
  const tallies = new Map<DropReason, { total: number; reports: number; shownAt: number }>();
  return {
    add({ reason, message, plant, count = 1 }) {
      const tally = tallies.get(reason) ?? { total: 0, reports: 0, shownAt: 0 };
      tallies.set(reason, tally);
      tally.total += count;
      const shown = reason === 'surplus' ? 1 : ALWAYS_SHOWN;
      if (tally.reports++ >= shown && (reason === 'surplus' || performance.now() < tally.shownAt + QUIET_TIME)) return;
      tally.shownAt = performance.now();
      const where = plant && !message.includes(describe(plant)) ? `plant ${describe(plant)}: ` : '';
      warn(`${where}${message} (${reason}: ${tally.total} so far)`);
    },
    finish() {
      const totals = Array.from(tallies, ([reason, { total }]) => `${total} ${reason}`);
      if (totals.length > 0) note(`Dropped: ${totals.join(', ')}.`);
    },
  };
}
