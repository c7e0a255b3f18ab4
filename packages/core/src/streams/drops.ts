import { requireFunction } from '@residua/math';

/**
 * Why something was left out.
 *
 * - `duplicate`: it had been seen before.
 * - `late`: it came after its place in the order had passed.
 * - `surplus`: a sensor gave more than one reading for a step.
 * - `gap`: steps of a very long gap were not filled.
 * - `malformed`: it could not be read.
 * - `failed`: the graph threw an error on it.
 * - `overflow`: a limit was reached.
 * - `idle`: a silent plant's state was let go.
 */
export type DropReason = 'duplicate' | 'late' | 'surplus' | 'gap' | 'malformed' | 'failed' | 'overflow' | 'idle';

/** A report that something was left out of a stream, which goes on. */
export interface Drop {
  readonly operator: string;
  readonly reason: DropReason;
  /** How many items this report is about. */
  readonly count: number;
  /** How many the operator has dropped for this reason so far, over all plants and subscriptions. */
  readonly total: number;
  readonly message: string;
  /** The plant concerned, where that is known. */
  readonly plant?: string;
}

/** How an operator that may drop items reports them. */
export interface DropOptions {
  /** Hears of everything that is dropped. By default the 1st, 10th, 100th… of each reason is a console warning. */
  readonly onDrop?: (drop: Drop) => void;
}

export type ReportDrop = (reason: DropReason, message: string, about?: { plant?: unknown; count?: number }) => void;

/** Whether the total has just gained a digit: a pace of reporting that no flood can turn into a flood of text. */
function isMilestone({ total, count }: Drop): boolean {
  return total === count || String(total).length > String(total - count).length;
}

function warn(drop: Drop): void {
  // Thinning a fast sensor is what was asked for.
  if (drop.reason === 'surplus' || !isMilestone(drop)) return;
  console.warn(`${drop.operator}: ${drop.message} (${drop.reason}: ${drop.total} so far)`);
}

/** Counts an operator's drops and passes them on. */
export function dropReporter(operator: string, { onDrop = warn }: DropOptions): ReportDrop {
  requireFunction('onDrop', onDrop);
  const totals: Partial<Record<DropReason, number>> = {};
  return (reason, message, { plant, count = 1 } = {}) => {
    const total = (totals[reason] ?? 0) + count;
    totals[reason] = total;
    const drop: Drop = { operator, reason, count, total, message };
    onDrop(typeof plant === 'string' ? Object.assign(drop, { plant }) : drop);
  };
}
