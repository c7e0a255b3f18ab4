import { absoluteSum, type FlatMatrix, flatten, SET_ROUNDING } from '@residua/math';
import { Matrix } from 'ml-matrix';
import type { BoundedModel } from './bounded-model.js';

/**
 * Boxes that cover the rounding of one step, the plant's own included. The filter treats them as more noise, so that
 * a state far from zero, or one that no noise reaches, still stays in its set. It holds only scratch space.
 */
export class RoundingMargins {
  readonly state: Float64Array;
  readonly output: Float64Array;
  private readonly sizes: Record<'A' | 'B' | 'C', FlatMatrix> & Record<'E' | 'F', number[]>;

  constructor({ A, B, C, E, F }: BoundedModel) {
    const absolute = (M: Matrix): FlatMatrix => flatten(Matrix.abs(M));
    const widths = (H: Matrix): number[] => H.to2DArray().map(absoluteSum);
    this.sizes = { A: absolute(A), B: absolute(B), C: absolute(C), E: widths(E), F: widths(F) };
    this.state = new Float64Array(A.rows);
    this.output = new Float64Array(C.rows);
  }

  /** For a step with the input `u` from a set of this centre and these half-widths. */
  update(center: readonly number[], halfWidths: readonly number[], u: readonly number[]): void {
    const { state, output } = this;
    const { A, B, C, E, F } = this.sizes;
    const n = A.rows;
    for (let i = 0; i < n; i++) {
      let reach = E[i];
      for (let j = 0; j < n; j++) reach += A.data[i * n + j] * (Math.abs(center[j]) + halfWidths[j]);
      for (let j = 0; j < B.columns; j++) reach += B.data[i * B.columns + j] * Math.abs(u[j]);
      state[i] = SET_ROUNDING * reach;
    }
    for (let i = 0; i < C.rows; i++) {
      let margin = SET_ROUNDING * F[i];
      for (let j = 0; j < n; j++) margin += C.data[i * n + j] * state[j];
      output[i] = margin;
    }
  }
}
