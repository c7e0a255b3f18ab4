import type { ChannelProfile } from '../model/parameters.js';
import type { Weighting } from './weighting.js';

const WEIGHT = 0.15;

/** The variance is followed this far up and no further, so no ramp can lead it away. */
const MOST_VARIANCE = 6.25;

/** One row counts for no more than this. */
const CLIP = 18;

/** Where a channel's level drifts, so does its noise: a bearing's vibration grows as it warms. */
export class NoiseFollower {
  private readonly drifting: readonly number[];
  private readonly pull: Float64Array;
  private readonly move: Float64Array;

  constructor(profiles: readonly ChannelProfile[]) {
    this.drifting = profiles.flatMap(({ drift }, i) => (drift === null ? [] : [i]));
    this.pull = new Float64Array(profiles.length);
    this.move = new Float64Array(profiles.length);
  }

  /**
   * Scales each drifting channel's entry of `r` by its running variance, which then learns from that entry. The share of its
   * variance that other channels account for shrinks in their entries too, or it would be torn from one that it is tied to.
   */
  calm(variances: Float64Array, r: Float64Array, x: Float64Array, { S, alone }: Weighting): void {
    const { drifting, pull, move } = this;
    if (drifting.length === 0) return;
    move.fill(0);
    for (const i of drifting) {
      pull[i] = 0;
      if (Number.isNaN(x[i])) continue;
      const [variance, row] = [variances[i], S[i]];
      variances[i] += WEIGHT * (Math.min((r[i] * r[i]) / row[i], CLIP) - variance);
      if (variance <= 1) continue;
      const excess = (1 - 1 / Math.sqrt(Math.min(variance, MOST_VARIANCE))) * r[i];
      const own = alone[i] ** 2 / row[i];
      r[i] -= own * excess;
      pull[i] = ((1 - own) * excess) / row[i];
      for (let j = 0; j < r.length; j++) move[j] += pull[i] * row[j];
    }
    let [apart, together] = [0, 0];
    for (const i of drifting) {
      apart += pull[i] * pull[i] * S[i][i];
      together += pull[i] * move[i];
    }
    // Channels that move as one share a single correction.
    const share = together > apart ? apart / together : 1;
    for (let j = 0; j < r.length; j++) r[j] -= share * move[j];
  }
}
