import type { FlatMatrix } from './flat-matrix.js';

/** A zonotope's generators as they are worked on at every sample: row `i` starts at `i * capacity`. */
export class GeneratorList {
  readonly rows: number;
  readonly capacity: number;
  readonly data: Float64Array;
  columns = 0;
  private readonly sizes: Float64Array;
  private readonly order: Int32Array;
  private readonly box: Float64Array;

  constructor(rows: number, capacity: number) {
    this.rows = rows;
    this.capacity = capacity;
    this.data = new Float64Array(rows * capacity);
    this.sizes = new Float64Array(capacity);
    this.order = new Int32Array(capacity);
    this.box = new Float64Array(rows);
  }

  /** Becomes `H`. */
  load(H: readonly (readonly number[])[]): this {
    this.columns = 0;
    return this.append(H);
  }

  append(H: readonly (readonly number[])[]): this {
    const { rows, capacity, data, columns } = this;
    for (let i = 0; i < rows; i++) {
      const row = H[i];
      for (let j = 0, at = i * capacity + columns; j < row.length; j++) data[at++] = row[j];
    }
    this.columns += H[0].length;
    return this;
  }

  appendBox(halfWidths: ArrayLike<number>): this {
    const { rows, capacity, data } = this;
    for (let j = 0; j < rows; j++) {
      if (halfWidths[j] === 0) continue;
      for (let i = 0; i < rows; i++) data[i * capacity + this.columns] = i === j ? halfWidths[j] : 0;
      this.columns++;
    }
    return this;
  }

  /** Becomes `M H`. Zero entries of `M` cost nothing. */
  loadProduct(M: FlatMatrix, H: readonly (readonly number[])[]): this {
    const { rows, capacity, data } = this;
    const columns = H[0].length;
    for (let i = 0; i < rows; i++) {
      const start = i * capacity;
      for (let j = 0; j < columns; j++) data[start + j] = 0;
      for (let k = 0; k < M.columns; k++) {
        const factor = M.data[i * M.columns + k];
        if (factor === 0) continue;
        const row = H[k];
        for (let j = 0; j < columns; j++) data[start + j] += factor * row[j];
      }
    }
    this.columns = columns;
    return this;
  }

  /** Keeps, in order, the `kept` columns of largest `hᵀWh`, and replaces the rest and `margin` by one box. */
  boxSmallest(kept: number, weight?: FlatMatrix, margin?: ArrayLike<number>): this {
    const { rows, capacity, data, columns, sizes, order, box } = this;
    for (let i = 0; i < rows; i++) box[i] = margin === undefined ? 0 : margin[i];
    if (columns <= kept) return this.appendBox(box);

    this.measure(weight);
    selectSmallest(sizes, order, columns, columns - kept);
    for (let k = 0; k < columns - kept; k++) {
      const j = order[k];
      for (let i = 0; i < rows; i++) box[i] += Math.abs(data[i * capacity + j]);
      sizes[j] = Number.NEGATIVE_INFINITY;
    }
    for (let j = 0, to = 0; j < columns; j++) {
      if (sizes[j] === Number.NEGATIVE_INFINITY) continue;
      if (to < j) for (let at = 0; at < rows * capacity; at += capacity) data[at + to] = data[at + j];
      to++;
    }
    this.columns = kept;
    return this.appendBox(box);
  }

  private measure(weight?: FlatMatrix): void {
    const { rows, capacity, data, columns, sizes } = this;
    for (let j = 0; j < columns; j++) sizes[j] = 0;
    for (let i = 0; i < rows; i++) {
      for (let k = weight ? 0 : i; k <= i; k++) {
        const factor = weight ? (k < i ? 2 : 1) * weight.data[i * rows + k] : 1;
        if (factor === 0) continue;
        for (let j = 0; j < columns; j++) sizes[j] += factor * data[i * capacity + j] * data[k * capacity + j];
      }
    }
  }

  /** Fresh rows for a frame. */
  toRows(): number[][] {
    const { rows, capacity, data, columns } = this;
    const result = new Array<number[]>(rows);
    for (let i = 0; i < rows; i++) {
      const row = new Array<number>(columns);
      for (let j = 0, at = i * capacity; j < columns; j++) row[j] = data[at++];
      result[i] = row;
    }
    return result;
  }
}

/** Hoare's selection: puts the places of the `count` smallest of the first `length` sizes at the start of `order`. */
function selectSmallest(sizes: Float64Array, order: Int32Array, length: number, count: number): void {
  for (let j = 0; j < length; j++) order[j] = j;
  for (let low = 0, high = length - 1; low < high; ) {
    const pivot = sizes[order[(low + high) >> 1]];
    let i = low;
    let j = high;
    while (i <= j) {
      while (sizes[order[i]] < pivot) i++;
      while (sizes[order[j]] > pivot) j--;
      if (i > j) break;
      const swapped = order[i];
      order[i++] = order[j];
      order[j--] = swapped;
    }
    if (count <= j) high = j;
    else if (count > i) low = i;
    else return;
  }
}
