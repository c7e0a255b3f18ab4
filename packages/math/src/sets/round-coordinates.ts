import { dot, zeros } from '../kernels/flat-matrix.js';
import { absoluteSum, addMultiple, type Generators } from './generators.js';
import { LEAST_WIDTH, SET_ROUNDING } from './rounding.js';

/** Coordinates in which a zonotope is about as wide in every direction, whatever its units and however thin it is. */
export interface RoundCoordinates {
  readonly halfWidths: number[];
  /** The generators in those coordinates: orthonormal rows, one for each direction in which the set has width. */
  readonly generators: number[][];
  /** Takes a point there. */
  readonly axes: number[][];
  /** Rows that are 0 on the whole of a flat set. Each has a `coordinate` that no other row involves. */
  readonly flats: { readonly axis: number[]; readonly coordinate: number }[];
}

/** Gram-Schmidt on the rows, the longest first and each twice over. `O(n² m)`. */
export function roundCoordinates(H: Generators): RoundCoordinates {
  const halfWidths = H.map(absoluteSum);
  const result: RoundCoordinates = { halfWidths, generators: [], axes: [], flats: [] };
  const waiting = H.map((entries, i) => {
    const scale = halfWidths[i] > LEAST_WIDTH ? 1 / halfWidths[i] : 1;
    const axis = zeros(H.length);
    axis[i] = scale;
    const row = entries.slice();
    for (let j = 0; j < row.length; j++) row[j] *= scale;
    return { row, axis, coordinate: i, size: halfWidths[i] * scale };
  });
  const remove = ({ row, axis }: (typeof waiting)[number], k: number): void => {
    const share = dot(row, result.generators[k]);
    addMultiple(row, -share, result.generators[k]);
    addMultiple(axis, -share, result.axes[k]);
  };

  while (waiting.length > 0) {
    let longest = 0;
    for (let i = 1; i < waiting.length; i++) if (waiting[i].size > waiting[longest].size) longest = i;
    const [next] = waiting.splice(longest, 1);
    const { row, axis, coordinate } = next;
    if (next.size < 0.1) for (let k = 0; k < result.axes.length; k++) remove(next, k);
    if (absoluteSum(row) <= SET_ROUNDING / 8) {
      result.flats.push({ axis, coordinate });
      continue;
    }
    const scale = 1 / Math.sqrt(dot(row, row));
    for (let j = 0; j < row.length; j++) row[j] *= scale;
    for (let j = 0; j < axis.length; j++) axis[j] *= scale;
    result.generators.push(row);
    result.axes.push(axis);
    for (const other of waiting) {
      remove(other, result.axes.length - 1);
      other.size = absoluteSum(other.row);
    }
  }
  return result;
}
