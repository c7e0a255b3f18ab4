import { type FlatMatrix, multiply } from '../kernels/flat-matrix.js';
import { ResiduaError } from '../residua-error.js';
import { SET_ROUNDING } from './rounding.js';

/** About 100 MB while the set is being built. */
export const MOST_ENTRIES = 4e6;

/** Summing parallel generators keeps the set but raises its radius, so it starts only once there are this many. */
const FEW = 4000;

/** Whether `h` is a multiple of `g`, to rounding. */
function isParallel(g: readonly number[], h: readonly number[], largest: number): boolean {
  const ratio = h[largest] / g[largest];
  const allowed = (SET_ROUNDING / 16) * Math.abs(h[largest]);
  for (let i = 0; i < g.length; i++) if (!(Math.abs(h[i] - ratio * g[i]) <= allowed)) return false;
  return true;
}

/**
 * The generators of `G ⊕ A G ⊕ A²G ⊕ …`, a term at a time. Those that have come to lie along one slow mode are summed,
 * so that such a mode costs time but few columns.
 */
export class PowerSeries {
  /** The columns of the first term that is not yet in the sum. */
  next: readonly number[][];
  readonly halfWidths: number[];
  private readonly A: FlatMatrix;
  private readonly runs: { direction: number[]; length: number; largest: number }[] = [];
  private readonly latest: number[];

  constructor(A: FlatMatrix, columns: readonly number[][]) {
    this.A = A;
    this.next = columns;
    this.halfWidths = new Array<number>(A.rows).fill(0);
    this.latest = columns.map(() => -1);
  }

  /** The largest absolute row sum of the next term. */
  nextSize(): number {
    let largest = 0;
    for (let i = 0; i < this.A.rows; i++) {
      let sum = 0;
      for (const column of this.next) sum += Math.abs(column[i]);
      largest = Math.max(largest, sum);
    }
    return largest;
  }

  extend(): void {
    this.next = this.next.map((column, j) => {
      this.include(column, j);
      return multiply(this.A, column);
    });
    if (this.runs.length * this.A.rows > MOST_ENTRIES) throw tooSlow();
  }

  /** Row `i` of the generators so far, times `factor`. */
  row(i: number, factor: number): number[] {
    return this.runs.map(({ direction, length }) => factor * length * direction[i]);
  }

  private include(column: number[], j: number): void {
    let largest = 0;
    for (let i = 0; i < column.length; i++) {
      this.halfWidths[i] += Math.abs(column[i]);
      if (Math.abs(column[i]) > Math.abs(column[largest])) largest = i;
    }
    if (Math.abs(column[largest]) < 1e-100) {
      // Nothing beside the other terms, and arithmetic on it would soon turn slow.
      column.fill(0);
      return;
    }
    const run = this.latest[j] < 0 ? undefined : this.runs[this.latest[j]];
    if (run && this.runs.length >= FEW && isParallel(run.direction, column, run.largest)) {
      run.length += Math.abs(column[run.largest] / run.direction[run.largest]);
    } else this.latest[j] = this.runs.push({ direction: column, length: 1, largest }) - 1;
  }
}

export function tooSlow(): ResiduaError {
  return new ResiduaError(
    'LIMIT_EXCEEDED',
    'A decays too slowly for an invariant set of this tolerance to be listed: raise the tolerance or the sample period.',
  );
}
