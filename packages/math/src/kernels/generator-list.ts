import type { FlatMatrix } from './flat-matrix.js';
import { doubleZeros } from './row-products.js';

/** A zonotope's generators as they are worked on at every sample: the first `columns` entries of rows made once. */
export class GeneratorList {
  readonly rows: readonly number[][];
  readonly capacity: number;
  columns = 0;
  private readonly sizes: Float64Array;
  private readonly shuffled: Float64Array;
  private readonly staying: Int32Array;
  private readonly leaving: Int32Array;
  private readonly box: Float64Array;

  constructor(dimension: number, capacity: number) {
    this.rows = Array.from({ length: dimension }, () => doubleZeros(capacity));
    this.capacity = capacity;
    this.sizes = new Float64Array(capacity);
    this.shuffled = new Float64Array(capacity);
    this.staying = new Int32Array(capacity);
    this.leaving = new Int32Array(capacity);
    this.box = new Float64Array(dimension);
  }

  /** Becomes `H`. */
  load(H: readonly (readonly number[])[]): this {
    this.columns = 0;
    return this.append(H);
  }

  append(H: readonly (readonly number[])[]): this {
    const { rows, columns } = this;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const added = H[i];
      for (let j = 0; j < added.length; j++) row[columns + j] = added[j];
    }
    this.columns += H[0].length;
    return this;
  }

  appendBox(halfWidths: Float64Array): this {
    const { rows } = this;
    for (let j = 0; j < rows.length; j++) {
      if (halfWidths[j] === 0) continue;
      const column = this.columns++;
      for (let i = 0; i < rows.length; i++) rows[i][column] = 0;
      rows[j][column] = halfWidths[j];
    }
    return this;
  }

  /** Keeps, in order, the `kept` columns of largest `hᵀWh`, and replaces the rest and `margin` by one box. */
  boxSmallest(kept: number, weight?: FlatMatrix, margin?: Float64Array): this {
    const { rows, columns, staying, leaving, box } = this;
    for (let i = 0; i < rows.length; i++) box[i] = margin === undefined ? 0 : margin[i];
    if (columns <= kept) return this.appendBox(box);

    this.measure(weight);
    this.split(columns - kept);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      let width = box[i];
      for (let k = 0; k < columns - kept; k++) width += Math.abs(row[leaving[k]]);
      box[i] = width;
      for (let k = leaving[0]; k < kept; k++) row[k] = row[staying[k]];
    }
    this.columns = kept;
    return this.appendBox(box);
  }

  private measure(weight?: FlatMatrix): void {
    const { rows, columns, sizes } = this;
    const n = rows.length;
    if (weight === undefined) {
      for (let i = 0; i < n; i += 2) {
        const x = rows[i];
        const y = rows[Math.min(i + 1, n - 1)];
        const share = i + 1 < n ? 1 : 0;
        for (let j = 0; j < columns; j++) sizes[j] = (i > 0 ? sizes[j] : 0) + x[j] * x[j] + share * y[j] * y[j];
      }
      return;
    }
    sizes.fill(0);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k <= i; k++) {
        const factor = (k < i ? 2 : 1) * weight.data[i * n + k];
        if (factor !== 0) for (let j = 0; j < columns; j++) sizes[j] += factor * rows[i][j] * rows[k][j];
      }
    }
  }

  /** Lists the `count` smallest columns in `leaving` and the others in `staying`. */
  private split(count: number): void {
    const { columns, sizes, shuffled, staying, leaving } = this;
    for (let j = 0; j < columns; j++) {
      // Only overflow gives a NaN.
      if (Number.isNaN(sizes[j])) sizes[j] = Number.POSITIVE_INFINITY;
      shuffled[j] = sizes[j];
    }
    const limit = select(shuffled, columns, count - 1);
    let ties = 0;
    for (let j = 0; j < count; j++) ties += +(shuffled[j] === limit);
    for (let j = 0, gone = 0; j < columns; j++) {
      leaving[gone] = j;
      staying[j - gone] = j;
      gone += +(sizes[j] < limit);
      if (sizes[j] === limit && ties-- > 0) gone++;
    }
  }

  toRows(): number[][] {
    return this.rows.map(row => row.slice(0, this.columns));
  }
}

/**
 * Quickselect: the value of this `rank` among the first `length`, with none larger before it. The inner loop counts
 * where it could branch, because the processor would guess such a branch wrong half of the time.
 */
function select(values: Float64Array, length: number, rank: number): number {
  for (let low = 0, high = length; ; ) {
    const pivot = values[(low + high) >> 1];
    let below = low;
    for (let j = low; j < high; j++) {
      const value = values[j];
      values[j] = values[below];
      values[below] = value;
      below += +(value < pivot);
    }
    if (rank < below) {
      high = below;
      continue;
    }
    for (let j = below; j < high; j++) {
      if (values[j] !== pivot) continue;
      values[j] = values[below];
      values[below++] = pivot;
    }
    if (rank < below) return pivot;
    low = below;
  }
}
