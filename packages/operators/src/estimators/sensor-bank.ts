import { type FlatMatrix, factorLdl, solveUnitLower, type UdFactor, udObserve, zeros } from '@residua/math';

/**
 * The sensors that reported, recombined so that their noises are independent. A filter can then take them one at a
 * time, and never inverts a matrix. With `V = L diag(D) Lᵀ` they read `L⁻¹ y = L⁻¹ C x + v`, where `cov v = diag(D)`.
 */
export class SensorBank {
  readonly present: readonly number[];
  private readonly states: number;
  private readonly L: Float64Array;
  private readonly variances: Float64Array;
  private readonly H: Float64Array;
  private readonly gains: Float64Array;
  private readonly column: Float64Array;

  constructor(C: FlatMatrix, V: readonly (readonly number[])[], present: readonly number[]) {
    const m = present.length;
    this.present = present;
    this.states = C.columns;
    this.L = new Float64Array(m * m);
    this.variances = new Float64Array(m);
    this.H = new Float64Array(m * C.columns);
    this.gains = new Float64Array(m * C.columns);
    this.column = new Float64Array(m);
    factorLdl(V, present, this.L, this.variances);
    this.aim(C);
  }

  /** Sets the output matrix. */
  aim({ data }: FlatMatrix): void {
    const { present, states, column, H } = this;
    for (let j = 0; j < states; j++) {
      for (let i = 0; i < present.length; i++) column[i] = data[present[i] * states + j];
      solveUnitLower(this.L, column, present.length);
      for (let i = 0; i < present.length; i++) {
        H[i * states + j] = Math.abs(column[i]) > 1e-14 * Math.abs(data[present[i] * states + j]) ? column[i] : 0;
      }
    }
  }

  /** Shrinks the covariance by these sensors, and keeps their gains for `correction`. */
  observe(factor: UdFactor): void {
    for (let i = 0; i < this.present.length; i++) udObserve(factor, this.H, i, this.variances[i], this.gains);
  }

  /** What a residual adds to the prediction, under the gains of the last `observe`. */
  correction(residual: readonly number[]): number[] {
    const { present, states, column, H, gains } = this;
    for (let i = 0; i < present.length; i++) column[i] = residual[present[i]];
    solveUnitLower(this.L, column, present.length);
    const change = zeros(states);
    for (let i = 0; i < present.length; i++) {
      let surprise = column[i];
      for (let j = 0; j < states; j++) surprise -= H[i * states + j] * change[j];
      for (let j = 0; j < states; j++) change[j] += gains[i * states + j] * surprise;
    }
    return change;
  }

  /** `correction` as one matrix, for a bank in which every sensor is present. */
  gain(): FlatMatrix {
    const columns = this.present.length;
    const data = new Float64Array(this.states * columns);
    for (let j = 0; j < columns; j++) {
      this.correction(this.present.map(i => (i === j ? 1 : 0))).forEach((entry, i) => {
        data[i * columns + j] = entry;
      });
    }
    return { rows: this.states, columns, data };
  }
}
