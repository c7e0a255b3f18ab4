import { Matrix } from 'ml-matrix';
import { block } from '../matrices/blocks.js';
import { symmetricEigen } from '../matrices/eigen.js';

/** Where each group starts when groups of these sizes stand side by side, and then where the last one ends. */
export function groupStarts(sizes: readonly number[]): number[] {
  const starts = [0];
  for (const size of sizes) starts.push(starts[starts.length - 1] + size);
  return starts;
}

/** A `T` with `Tᵀ M T = I` for a positive semidefinite `M`: a column for each direction in which `M` is not flat. */
export function whiteningOf(M: Matrix): Matrix {
  if (M.rows === 0) return M;
  const scales = M.diag().map(entry => (entry > 0 ? Math.sqrt(entry) : 1));
  const { values, vectors } = symmetricEigen(M.clone().divRowVector(scales).divColumnVector(scales));
  const kept = values.flatMap((value, i) => (value > 1e-12 * M.rows ? [i] : []));
  const T = new Matrix(M.rows, kept.length);
  kept.forEach((i, column) => {
    for (let row = 0; row < M.rows; row++) T.set(row, column, vectors.get(row, i) / scales[row] / Math.sqrt(values[i]));
  });
  return T;
}

/** A Gram matrix of groups of columns, after each group is replaced by an orthonormal basis of itself. */
export interface OrthonormalGroups {
  /** Takes a group's coordinates in its basis back to coefficients of its columns. */
  readonly bases: Matrix[];
  readonly ranks: number[];
  /** Its diagonal blocks are identities. */
  readonly gram: Matrix;
}

export function orthonormalGroups(gram: Matrix, sizes: readonly number[]): OrthonormalGroups {
  const starts = groupStarts(sizes);
  const part = (g: number, h: number): Matrix => block(gram, starts[g], starts[h], sizes[g], sizes[h]);
  const bases = sizes.map((_, g) => whiteningOf(part(g, g)));
  const ranks = bases.map(basis => basis.columns);
  const places = groupStarts(ranks);
  const result = new Matrix(places[ranks.length], places[ranks.length]);
  for (let g = 0; g < ranks.length; g++) {
    for (let i = places[g]; i < places[g + 1]; i++) result.set(i, i, 1);
    for (let h = 0; h < g && ranks[g] > 0; h++) {
      if (ranks[h] === 0) continue;
      const cross = bases[g].transpose().mmul(part(g, h)).mmul(bases[h]);
      result.setSubMatrix(cross, places[g], places[h]).setSubMatrix(cross.transpose(), places[h], places[g]);
    }
  }
  return { bases, ranks, gram: result };
}

/** Two directions this close differ by a seventh of their length, which only a gross bias would show. */
const ALIKE = 0.99;

/** The cosine of the least angle between each two groups, and the pairs that all but share a direction. */
export function groupOverlap({ gram, ranks }: Omit<OrthonormalGroups, 'bases'>): {
  overlap: number[][];
  indistinguishable: [number, number][];
} {
  const starts = groupStarts(ranks);
  const overlap = ranks.map((rank, g) => ranks.map((_, h): number => (g === h && rank > 0 ? 1 : 0)));
  const indistinguishable: [number, number][] = [];
  for (let g = 0; g < ranks.length; g++) {
    for (let h = g + 1; h < ranks.length; h++) {
      if (ranks[g] * ranks[h] === 0) continue;
      const cross = block(gram, starts[g], starts[h], ranks[g], ranks[h]);
      const square = symmetricEigen(cross.mmul(cross.transpose())).values[ranks[g] - 1];
      overlap[g][h] = overlap[h][g] = Math.min(1, Math.sqrt(Math.max(0, square)));
      if (overlap[g][h] >= ALIKE) indistinguishable.push([g, h]);
    }
  }
  return { overlap, indistinguishable };
}
