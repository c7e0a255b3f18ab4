import { blank, dot } from './flat-matrix.js';

// Small eigenproblems of low rank, one for each stage of each part that has gaps.

/** An eigenvector of length 1, and its eigenvalue. */
export interface PrincipalAxis {
  readonly direction: number[];
  readonly energy: number;
}

/** Energy below this is taken as none, so the vectors should be of about length 1 at most. */
const NEGLIGIBLE = 1e-13;
const MOST_SWEEPS = 30;

/** As few vectors as have the same sum of outer products: the columns of its pivoted Cholesky factor. */
function fewest(vectors: readonly (readonly number[])[], from: number, size: number): number[][] {
  const left = blank(size);
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let k = 0; k < vectors.length; k++) sum += vectors[k][from + i] ** 2;
    left[i] = sum;
  }
  const columns: number[][] = [];
  while (columns.length < size) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (left[i] > left[pivot]) pivot = i;
    if (!(left[pivot] > NEGLIGIBLE)) break;
    const length = Math.sqrt(left[pivot]);
    const column = left.slice();
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let k = 0; k < vectors.length; k++) sum += vectors[k][from + i] * vectors[k][from + pivot];
      for (let k = 0; k < columns.length; k++) sum -= columns[k][i] * columns[k][pivot];
      column[i] = sum / length;
      left[i] -= column[i] ** 2;
    }
    left[pivot] = 0;
    columns.push(column);
  }
  return columns;
}

/** Turns two vectors in their plane until they are at right angles. False if they were already. */
function turn(a: number[], b: number[]): boolean {
  const [aa, bb, ab] = [dot(a, a), dot(b, b), dot(a, b)];
  if (ab * ab <= 1e-28 * aa * bb) return false;
  const ratio = (bb - aa) / (2 * ab);
  const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  for (let i = 0; i < a.length; i++) {
    const entry = a[i];
    a[i] = cosine * (entry - tangent * b[i]);
    b[i] = cosine * (tangent * entry + b[i]);
  }
  return true;
}

/** The axes of `Σ v vᵀ` that have energy, for the entries `from` up to `to` of each vector, by Hestenes's method. */
export function principalAxes(vectors: readonly (readonly number[])[], from: number, to: number): PrincipalAxis[] {
  const columns = fewest(vectors, from, to - from);
  for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
    turned = false;
    for (let i = 1; i < columns.length; i++)
      for (let j = 0; j < i; j++) turned = turn(columns[j], columns[i]) || turned;
  }
  return columns.map(direction => {
    const energy = dot(direction, direction);
    for (let i = 0; i < direction.length; i++) direction[i] /= Math.sqrt(energy);
    return { direction, energy };
  });
}
