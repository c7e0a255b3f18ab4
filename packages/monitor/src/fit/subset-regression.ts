import { factorCholesky, solveCholesky } from '@residua/math';
import { addSums, subtractSums } from './products.js';

/** Keeps the system definite where two inputs repeat each other. */
const JITTER = 1e-9;

/** Least squares on any subset of some inputs, from each fold's `Σ v vᵀ`. The last entry of `v` is the output. */
export class SubsetRegression {
  readonly all: Float64Array;
  private readonly others: readonly Float64Array[];

  constructor(
    private readonly folds: readonly Float64Array[],
    readonly width: number,
  ) {
    this.all = addSums(folds);
    this.others = folds.map(fold => subtractSums(this.all, fold));
  }

  /** The weights of the `inputs` that best give the entry `output`. */
  weights(inputs: readonly number[], output = this.width - 1, sums = this.all): Float64Array {
    const size = inputs.length;
    const G = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) G[i * size + j] = this.entry(sums, inputs[i], inputs[j]);
      G[i * size + i] += JITTER * (G[i * size + i] + sums[0]);
    }
    const weights = Float64Array.from(inputs, input => this.entry(sums, input, output));
    if (!factorCholesky(G, size)) return weights.fill(0);
    solveCholesky(G, weights, size);
    return weights;
  }

  /** `Σ (wᵀv)²`, for `weights` on the entries `places`. */
  energy(places: readonly number[], weights: ArrayLike<number>, sums = this.all): number {
    let energy = 0;
    for (let i = 0; i < places.length; i++) {
      for (let j = 0; j < places.length; j++)
        energy += weights[i] * weights[j] * this.entry(sums, places[i], places[j]);
    }
    return Math.max(energy, 0);
  }

  /** Each fold's mean squared error, under the weights that the other folds give. */
  heldOutErrors(inputs: readonly number[]): number[] {
    const output = this.width - 1;
    return this.folds.map((fold, i) => {
      const weights = this.weights(inputs, output, this.others[i]);
      return this.energy([...inputs, output], [...weights, -1], fold) / fold[0];
    });
  }

  private entry(sums: Float64Array, i: number, j: number): number {
    return sums[Math.max(i, j) * this.width + Math.min(i, j)];
  }
}
