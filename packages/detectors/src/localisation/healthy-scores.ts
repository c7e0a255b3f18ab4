import { chiSquareThreshold, groupStarts, type OrthonormalGroups, type Random } from '@residua/math';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

/** A weight this small changes a variance by a millionth. Far stages have such weights, so a long line stays cheap. */
const NEGLIGIBLE = 1e-3;

interface RootRow {
  readonly first: number;
  readonly entries: Float64Array;
}

/** Each row of the Cholesky factor, from its first entry that matters to the diagonal. */
function bandedRoot(gram: Matrix): RootRow[] {
  // Groups may share directions, which makes the matrix singular.
  const definite = Matrix.eye(gram.rows, gram.rows, NEGLIGIBLE ** 2).add(gram);
  return new CholeskyDecomposition(definite).lowerTriangularMatrix.to2DArray().map((row, i) => {
    const first = row.findIndex((entry, j) => Math.abs(entry) > NEGLIGIBLE || j === i);
    return { first, entries: Float64Array.from(row.slice(first, i + 1)) };
  });
}

/** Draws what healthy frames give: a standard Gaussian vector for each group, correlated between the groups. */
export class HealthyScores {
  readonly ranks: readonly number[];
  readonly starts: readonly number[];
  /** The groups that have a direction to test. */
  readonly tested: readonly number[];
  readonly length: number;
  /** About how many multiplications one draw takes. */
  readonly cost: number;
  private readonly correlation: number[][];
  private readonly root: RootRow[];
  private readonly white: Float64Array;

  /** `exactRoot` is an `S` with `S Sᵀ = gram`, for when the draws must not stray from its range. */
  constructor({ gram, ranks }: OrthonormalGroups, exactRoot?: Matrix) {
    this.ranks = ranks;
    this.starts = groupStarts(ranks);
    this.tested = ranks.flatMap((rank, g) => (rank > 0 ? [g] : []));
    this.length = gram.rows;
    this.correlation = gram.to2DArray();
    this.white = new Float64Array((exactRoot ?? gram).columns);
    this.root = exactRoot?.to2DArray().map(row => ({ first: 0, entries: Float64Array.from(row) })) ?? bandedRoot(gram);
    this.cost = this.root.reduce((sum, { entries }) => sum + entries.length + 20, 0);
  }

  draw(random: Random, scores: Float64Array): void {
    const { root, white } = this;
    for (let i = 0; i < white.length; i++) white[i] = random.gaussian();
    for (let i = 0; i < root.length; i++) {
      const { first, entries } = root[i];
      let sum = 0;
      for (let j = 0; j < entries.length; j++) sum += entries[j] * white[first + j];
      scores[i] = sum;
    }
  }

  /** The chi-square statistic of group `g`. */
  energy(scores: Float64Array, g: number): number {
    let sum = 0;
    for (let i = this.starts[g]; i < this.starts[g + 1]; i++) sum += scores[i] * scores[i];
    return sum;
  }

  /** Turns a draw into one that is conditional on group `g` having this energy. The others follow by regression. */
  impose(scores: Float64Array, g: number, energy: number): void {
    const stretch = Math.sqrt(energy / this.energy(scores, g)) - 1;
    for (let i = this.starts[g]; i < this.starts[g + 1]; i++) {
      const [row, step] = [this.correlation[i], stretch * scores[i]];
      for (let j = 0; j < row.length; j++) scores[j] += row[j] * step;
    }
  }

  /** The energy that each group passes with probability `level`. */
  limits(level: number): number[] {
    return this.ranks.map(rank => (rank > 0 ? chiSquareThreshold(rank, level) : Number.POSITIVE_INFINITY));
  }
}
