import type { MatrixLike } from '@residua/math';

/** At each step a matrix gains `direction` times an independent zero-mean number of this `variance`. */
export interface MultiplicativeTerm {
  readonly direction: MatrixLike;
  readonly variance: number;
}

/** `x⁺ = A x + B u + w`, `y = C x + v`, with Gaussian noise, bounded noise or a description of both kinds. */
export interface Model {
  readonly A: MatrixLike;
  readonly B?: MatrixLike;
  readonly C: MatrixLike;
  /** The covariance of `w`. */
  readonly W?: MatrixLike;
  /** The covariance of `v`. */
  readonly V?: MatrixLike;
  /** Bounds `w`: it is `E` times a vector with every entry in [−1, 1]. */
  readonly E?: MatrixLike;
  /** Bounds `v` in the same way. */
  readonly F?: MatrixLike;
  /** Uncertainty in the matrices themselves. */
  readonly multiplicative?: {
    readonly A?: readonly MultiplicativeTerm[];
    readonly B?: readonly MultiplicativeTerm[];
    readonly C?: readonly MultiplicativeTerm[];
  };
}

/** A model whose `A`, `B` and `C` are lists of rows, so that their entries can be read. */
export interface PlainModel extends Model {
  readonly A: number[][];
  readonly B?: number[][];
  readonly C: number[][];
}
