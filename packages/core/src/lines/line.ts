import type { MatrixLike } from '@residua/math';

/** What the entry and every later stage have in common: `y = C x + v`, and a filter that reads `y`. */
export interface Inspection {
  /** The covariance of the noise that this stage adds to a part's state. */
  readonly W: MatrixLike;
  /** Leave out `C` and `V` where the stage has no sensors. */
  readonly C?: MatrixLike;
  /** The covariance of the sensors' noise. It must be positive definite. */
  readonly V?: MatrixLike;
  /** The gain of the stage's filter, `x̂ ← x̂ + L (y − C x̂)`. By default Kalman's. */
  readonly L?: MatrixLike;
}

/** Stage 0, where parts come in as `x = mean + w`. */
export interface LineEntry extends Inspection {
  readonly mean: readonly number[];
}

/** A stage that works on a part: `x ← A x + B u + w`, with `u = −K x̂ + Kr reference`. */
export interface LineStage extends Inspection {
  /** A row for each state of this stage, and a column for each state of the one before. */
  readonly A: MatrixLike;
  /** Leave it out where the stage has no controller. */
  readonly B?: MatrixLike;
  /** The state that the controller aims at. Default 0. */
  readonly reference?: readonly number[];
  /** The weights of this stage's state and input in the cost. Default 1. */
  readonly Q?: MatrixLike;
  readonly R?: MatrixLike;
  /** Gains of your own, in place of those that the weights give. */
  readonly K?: MatrixLike;
  readonly Kr?: MatrixLike;
}

/** A production line. The entry is stage 0, so `stages[0]` is stage 1. */
export interface Line {
  readonly entry: LineEntry;
  readonly stages: readonly LineStage[];
}

/** A line's gains and statistics, as plain data. `y` is every stage's readings of one part, the entry's first. */
export interface LineDesign {
  /** A checked copy of the line. */
  readonly line: Line;
  /** How many sensors each stage has, from the entry on. */
  readonly sensors: number[];
  /** The controllers' gains, from stage 1 on. */
  readonly K: number[][][];
  readonly Kr: number[][][];
  /** The filters' gains, from the entry on. */
  readonly L: number[][][];
  /** The maps in `y = H [entry mean; references] + Hw w + Hd (v + bias)`. */
  readonly H: number[][];
  readonly Hw: number[][];
  readonly Hd: number[][];
  /** Of a healthy `y`. */
  readonly mean: number[];
  readonly covariance: number[][];
  /** `Hdᵀ covariance⁻¹ Hd`: what one part tells about the sensors' biases. */
  readonly information: number[][];
  /** For two stages, the cosine of the least angle between the effects of their biases: 0 is distinct, 1 the same. */
  readonly overlap: number[][];
  /** The pairs of stages whose overlap is 0.99 or more: some bias at one looks just like a bias at the other. */
  readonly indistinguishable: [number, number][];
}
