import { checkOptions, requireInteger, requireOneOf } from '../checks/options.js';
import { type FlatMatrix, flatten } from '../kernels/flat-matrix.js';
import { GeneratorList } from '../kernels/generator-list.js';
import { toCovariance } from '../matrices/symmetric.js';
import type { MatrixLike } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';
import type { Generators } from './generators.js';
import { reduceByClusters } from './reduce-by-clusters.js';

/** How a zonotope is enclosed in one with fewer generators. */
export interface ReductionOptions {
  /**
   * `box`, the default, keeps the largest generators and boxes the rest. `cluster` merges those that point nearly the
   * same way: it is slower, and much tighter on a thin set.
   */
  readonly method?: 'box' | 'cluster';
  /** For `box`: a generator's size is `hᵀ·weight·h`. Default 1. */
  readonly weight?: MatrixLike;
}

export interface Reduction {
  readonly columns: number;
  readonly method: 'box' | 'cluster';
  readonly weight?: FlatMatrix;
}

export function checkReduction(
  dimension: number,
  columns: number,
  options: ReductionOptions = {},
  least = dimension,
): Reduction {
  checkOptions('reduction', options, ['method', 'weight']);
  const method = requireOneOf('method', options.method ?? 'box', ['box', 'cluster']);
  requireInteger('columns', columns, least);
  if (options.weight === undefined) return { columns, method };
  if (method === 'cluster') {
    throw new ResiduaError('INVALID_OPTION', 'weight has no effect on the "cluster" method: leave it out.');
  }
  return { columns, method, weight: flatten(toCovariance('weight', options.weight, dimension, 'dimension')) };
}

/** At most `columns` generators whose zonotope holds that of `H`. The box method takes `O(n m)`. */
export function reduceGenerators(H: Generators, { columns, method, weight }: Reduction): Generators {
  if (H[0].length <= columns) return H;
  if (method === 'cluster') return reduceByClusters(H, columns);
  return new GeneratorList(H.length, H[0].length)
    .load(H)
    .boxSmallest(columns - H.length, weight)
    .toRows();
}
