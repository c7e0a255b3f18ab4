import type { ChannelProfile } from '../model/parameters.js';
import type { Weighting } from './weighting.js';

const WEIGHT = 0.15;

/** The variance is followed this far up and no further, so no ramp can lead it away. */
const MOST_VARIANCE = 6.25;

/** One row counts for no more than this. */
const CLIP = 18;

/**
 * Where a channel's level drifts, so does its noise: a bearing's vibration grows as it warms. This scales each drifting
 * channel's entry of `r` by its running variance, which then learns from that entry.
 */
export function followNoise(
  variances: Float64Array,
  profiles: readonly ChannelProfile[],
  r: Float64Array,
  { x, weighting }: { readonly x: Float64Array; readonly weighting: Weighting },
): void {
  for (let i = 0; i < r.length; i++) {
    if (profiles[i].drift === null || Number.isNaN(x[i])) continue;
    const variance = variances[i];
    variances[i] += WEIGHT * (Math.min((r[i] * r[i]) / weighting.S[i][i], CLIP) - variance);
    if (variance > 1) r[i] /= Math.sqrt(Math.min(variance, MOST_VARIANCE));
  }
}
