import { multiplyInto } from '@residua/math';
import type { ChannelProfile, Regression } from '../model/parameters.js';
import { NoiseGains } from './noise-gains.js';
import { Predictor, type PredictorState, predictorState } from './predictor.js';
import type { Weighting } from './weighting.js';

export interface InnovationsState extends PredictorState {
  /** Each drifting channel's running variance over its healthy one. */
  readonly variances: Float64Array;
}

export function innovationsState(channels: number, lags: number): InnovationsState {
  const { past, doubt, rows, doubtful } = predictorState(channels, lags);
  return { past, doubt, rows, doubtful, variances: new Float64Array(channels).fill(1) };
}

/** From a standardised row to what the statistics need. Fitting and watching share it, so the limits fit what runs. */
export class Innovations {
  readonly predictor: Predictor;
  /** The residual, scaled for drifting noise. */
  readonly r: Float64Array;
  /** `P r`. */
  readonly weighted: Float64Array;
  /** `(P r)ᵢ / √Pᵢᵢ`; `NaN` where a reading is missing. */
  readonly z: Float64Array;
  private readonly gains: NoiseGains;

  constructor(regression: Regression, profiles: readonly ChannelProfile[]) {
    this.predictor = new Predictor(regression, profiles);
    this.gains = new NoiseGains(profiles);
    [this.r, this.weighted, this.z] = [0, 1, 2].map(() => new Float64Array(profiles.length));
  }

  /** Returns false where there is no residual to judge: just after a start, or with every reading missing. */
  step(state: InnovationsState, x: Float64Array, missing: number, weighting: Weighting, alarmed: boolean): boolean {
    const { predictor, r, weighted, z } = this;
    if (!predictor.step(state, x, missing, weighting) || missing === x.length) return false;
    for (let i = 0; i < x.length; i++) r[i] = predictor.residual[i];
    this.gains.apply(state.variances, r, x, weighting, alarmed);
    multiplyInto(weighted, weighting.P, r);
    for (let i = 0; i < x.length; i++) z[i] = Number.isNaN(x[i]) ? Number.NaN : weighted[i] * weighting.alone[i];
    return true;
  }
}
