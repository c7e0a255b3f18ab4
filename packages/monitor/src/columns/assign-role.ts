import type { ColumnRole } from '../model/monitor-model.js';
import { findDrift } from './drift.js';
import { namesLabel, namesRowNumber } from './label-names.js';
import { type ColumnSummary, MANY_VALUES } from './summary.js';

export interface Assignment {
  readonly role: ColumnRole;
  readonly reason: string;
  /** Set for a column that drifted one way all through the record. */
  readonly trending?: boolean;
}

/** Fewer readings than this teach nothing about a channel. */
export const FEWEST_READINGS = 30;

export function isWatched(role: ColumnRole): boolean {
  return role === 'sensor' || role === 'drifting' || role === 'switch' || role === 'constant';
}

/** The share of steps that equal the step before. A clock's do; those of a tank that fills or a motor that warms don't. */
function evenSteps(column: Float64Array): number {
  let [even, all] = [0, 0];
  for (let i = 2; i < column.length; i++) {
    const [step, before] = [column[i] - column[i - 1], column[i - 1] - column[i - 2]];
    if (Number.isNaN(step + before)) continue;
    all++;
    if (step !== 0 && Math.abs(step - before) <= 1e-6 * Math.abs(step)) even++;
  }
  return even / Math.max(all, 1);
}

function leftOut(name: string, column: Float64Array, summary: ColumnSummary): Assignment | undefined {
  const { present, values, whole, rises, falls } = summary;
  if (namesLabel(name) && whole && values < MANY_VALUES) return { role: 'label', reason: 'named like a label' };
  if (namesRowNumber(name) && whole && rises > present / 2) return { role: 'counter', reason: 'numbers the rows' };
  if (values > 2 && evenSteps(column) > 0.9 && falls < rises / 4) {
    return { role: 'counter', reason: 'rises in even steps' };
  }
  if (falls === 0 && rises >= FEWEST_READINGS && (whole || rises > 0.9 * present)) {
    return { role: 'counter', reason: 'only ever rises' };
  }
  return undefined;
}

/** Decides what a column is. One that the user insists on is never taken for a label or a counter. */
export function assignRole(name: string, column: Float64Array, summary: ColumnSummary, insisted: boolean): Assignment {
  const { present, values, lowest, highest } = summary;
  if (present < FEWEST_READINGS) {
    return { role: 'empty', reason: present === 0 ? 'holds no numbers' : `holds only ${present} numbers` };
  }
  const unwatched = insisted ? undefined : leftOut(name, column, summary);
  if (unwatched) return unwatched;
  if (values === 1) return { role: 'constant', reason: `always ${lowest}` };
  if (values === 2) return { role: 'switch', reason: `either ${lowest} or ${highest}` };
  const drift = findDrift(column, summary);
  if (drift === null) return { role: 'sensor', reason: 'varies about a steady level' };
  const reason = `${Math.round(100 * drift.share)}% of its variance is slow drift`;
  return { role: 'drifting', reason, trending: drift.trending };
}
