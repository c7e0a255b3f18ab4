import type { Matrix } from 'ml-matrix';
import { block } from '../matrices/blocks.js';
import { symmetricEigen } from '../matrices/eigen.js';
import { groupStarts } from './groups.js';

/**
 * Minimises `½ βᵀGβ − cᵀβ + Σ thresholds[g] ‖β_g‖`, one group at a time. Each step is exact for an orthonormal
 * group, and otherwise a proximal gradient step. A group that stays at zero costs only its own length, so a sweep
 * over a sparse solution is cheap. It runs for every part, hence the flat arrays.
 */
export class BlockDescent {
  /** How many sweeps the last solution took. */
  sweeps = 0;
  /** Each row of `G`, without the negligible entries at its ends. */
  private readonly rows: { readonly first: number; readonly entries: Float64Array }[];
  private readonly starts: number[];
  private readonly curvatures: number[];
  /** `c − Gβ`. */
  private readonly slope: Float64Array;
  private readonly steps: Float64Array;

  /** Far groups often barely touch. Treating entries up to `negligible` as zero then makes each step short. */
  constructor(gram: Matrix, sizes: readonly number[], negligible = 0) {
    const matters = (entry: number): boolean => Math.abs(entry) > negligible;
    this.rows = gram.to2DArray().map(row => {
      const first = Math.max(0, row.findIndex(matters));
      return { first, entries: Float64Array.from(row.slice(first, row.findLastIndex(matters) + 1)) };
    });
    this.starts = groupStarts(sizes);
    this.slope = new Float64Array(gram.rows);
    this.steps = new Float64Array(gram.rows);
    this.curvatures = sizes.map((size, g) => {
      const own = block(gram, this.starts[g], this.starts[g], size, size);
      return size === 0 ? 1 : symmetricEigen(own).values[size - 1] || 1;
    });
  }

  /** Improves `beta` in place. Returns how far it is from optimal, as a share of the largest entry of `c`. */
  solve(c: ArrayLike<number>, thresholds: readonly number[], beta: Float64Array, tolerance = 1e-8, most = 500): number {
    const { slope } = this;
    let scale = Number.MIN_VALUE;
    for (let i = 0; i < slope.length; i++) {
      slope[i] = c[i];
      scale = Math.max(scale, Math.abs(c[i]));
    }
    for (let i = 0; i < slope.length; i++) this.move(i, beta[i]);

    for (this.sweeps = 0; ; this.sweeps++) {
      let violation = 0;
      for (let g = 0; g < thresholds.length; g++)
        violation = Math.max(violation, this.violation(g, thresholds[g], beta));
      if (!(violation > tolerance * scale) || this.sweeps === most) return violation / scale;
      for (let g = 0; g < thresholds.length; g++) this.update(g, thresholds[g], beta);
    }
  }

  /** At the optimum a group in use has `slope = threshold β/‖β‖`, and a group at zero `‖slope‖ ≤ threshold`. */
  private violation(g: number, threshold: number, beta: Float64Array): number {
    const { slope, starts } = this;
    let length = 0;
    for (let i = starts[g]; i < starts[g + 1]; i++) length += beta[i] * beta[i];
    const pull = length > 0 ? threshold / Math.sqrt(length) : 0;
    let gap = 0;
    for (let i = starts[g]; i < starts[g + 1]; i++) gap += (slope[i] - pull * beta[i]) ** 2;
    return Math.sqrt(gap) - (length > 0 ? 0 : threshold);
  }

  private update(g: number, threshold: number, beta: Float64Array): void {
    const { slope, starts, steps } = this;
    const curvature = this.curvatures[g];
    let length = 0;
    for (let i = starts[g]; i < starts[g + 1]; i++) length += (slope[i] + curvature * beta[i]) ** 2;
    const kept = length > 0 ? Math.max(0, 1 - threshold / Math.sqrt(length)) : 0;
    // The whole group steps from the same slope, so the slope moves only afterwards.
    for (let i = starts[g]; i < starts[g + 1]; i++) {
      const next = kept === 0 ? 0 : kept * (beta[i] + slope[i] / curvature);
      steps[i] = next - beta[i];
      beta[i] = next;
    }
    for (let i = starts[g]; i < starts[g + 1]; i++) this.move(i, steps[i]);
  }

  private move(i: number, step: number): void {
    if (step === 0) return;
    const { slope } = this;
    const { first, entries } = this.rows[i];
    for (let j = 0; j < entries.length; j++) slope[first + j] -= entries[j] * step;
  }
}
