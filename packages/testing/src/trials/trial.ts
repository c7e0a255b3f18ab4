import type { Model } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import type { BoundedModel, GaussianModel, ModelsOptions } from '../arbitraries/models.js';
import type { Terms } from '../arbitraries/simpler-models.js';
import type { Size } from '../arbitraries/size.js';

/** What happens at one step of a trial. */
export interface TrialStep {
  readonly u: number[];
  /** The entries of `y` that do not arrive. */
  readonly missing?: number[];
}

/** A short run of a plant with Gaussian noise, as plain data. The first state and the noise are drawn from `seed`. */
export interface GaussianTrial {
  readonly model: GaussianModel & { readonly multiplicative?: Terms };
  readonly initial: { readonly mean: number[]; readonly covariance: number[][] };
  readonly steps: TrialStep[];
  readonly seed: number;
}

/** A short run of a plant with bounded noise, as plain data. Every entry of `start`, `w` and `v` is in [−1, 1]. */
export interface BoundedTrial {
  readonly model: BoundedModel;
  readonly initial: { readonly center: number[]; readonly generators: number[][] };
  /** The first state is `center + generators · start`. */
  readonly start: number[];
  readonly steps: (TrialStep & { readonly w: number[]; readonly v: number[] })[];
}

export type Trial = GaussianTrial | BoundedTrial;

/** The options of `gaussianTrials` and `boundedTrials`. */
export interface TrialsOptions extends ModelsOptions {
  /** Your own model, or an arbitrary of them. By default, stable and unstable ones of the sizes given. */
  readonly model?: Model | Arbitrary<Model>;
  /** Default 1 to 12. An unstable plant's trial ends sooner, once it has grown 10⁵-fold. */
  readonly steps?: Size;
  /** Lose some readings in a third of the trials. Default true. */
  readonly missing?: boolean;
}

export const isBounded = (trial: Trial): trial is BoundedTrial => 'start' in trial;
