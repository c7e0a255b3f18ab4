import type { ChannelProfile } from '../model/parameters.js';
import type { Weighting } from './weighting.js';

const WEIGHT = 0.05;

/** The variance may be followed this far up and no further, so no ramp can lead it away. */
const MOST_VARIANCE = 4;

/** One row counts for no more than this. */
const CLIP = 18;

/** Where a channel's level drifts, so does its noise: a bearing's vibration grows as it warms. This follows it. */
export class NoiseGains {
  private readonly drifting: readonly number[];

  constructor(profiles: readonly ChannelProfile[]) {
    this.drifting = profiles.flatMap(({ drift }, i) => (drift === null ? [] : [i]));
  }

  /** Scales `r` by the running `variances`, which then learn from it unless they are `frozen`. */
  apply(variances: Float64Array, r: Float64Array, x: Float64Array, { S }: Weighting, frozen: boolean): void {
    for (const i of this.drifting) {
      const variance = variances[i];
      if (!frozen && !Number.isNaN(x[i])) variances[i] += WEIGHT * (Math.min((r[i] * r[i]) / S[i][i], CLIP) - variance);
      if (variance > 1) r[i] /= Math.sqrt(Math.min(variance, MOST_VARIANCE));
    }
  }
}
