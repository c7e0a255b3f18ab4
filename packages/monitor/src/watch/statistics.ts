import type { ChannelSpreads, Limits } from '../model/parameters.js';
import type { WeighedResidual } from './weighed-residual.js';

/** How much of each running average is the newest row. */
export const WEIGHTS = { trend: 0.2, shift: 0.04, noise: 0.1, quiet: 0.04 } as const;

/** One row moves a channel's averages as a residual of at most this many spreads would. */
export const CLIP = 3.5;

/** An average is kept within this multiple of its limit, so that an alarm ends soon after its cause. */
const CEILING = 1.5;

/** Running averages, with an entry for each channel. */
export interface StatisticsState {
  /** Of the residual `r`, and of `P r`. */
  readonly trend: Float64Array;
  readonly weightedTrend: Float64Array;
  /** Of the channel's own residual `z`, of `z² − 1`, and more slowly of `z²`. */
  readonly shift: Float64Array;
  readonly noise: Float64Array;
  readonly quiet: Float64Array;
}

export function statisticsState(channels: number): StatisticsState {
  const zeros = (): Float64Array => new Float64Array(channels);
  return { trend: zeros(), weightedTrend: zeros(), shift: zeros(), noise: zeros(), quiet: zeros().fill(1) };
}

/**
 * The residual's statistics. Two are joint: its energy `rᵀP r`, and that of its running mean. Three are the largest
 * over the channels, so that one sensor among hundreds is not diluted. They rest on `zᵢ = (P r)ᵢ / √Pᵢᵢ`, the part of a
 * channel's residual that the others' don't account for: its size now, its running mean and its running variance.
 */
export class Statistics {
  energy = 0;
  trend = 0;
  spike = 0;
  shift = 0;
  noise = 0;
  private readonly residualScale: Float64Array;
  private readonly spikeScale: Float64Array;
  private readonly shiftScale: Float64Array;
  private readonly noiseScale: Float64Array;
  private readonly mostShift: number;
  private readonly mostNoise: number;

  /** Without `limits` the averages have no ceiling. */
  constructor(
    spreads: readonly ChannelSpreads[],
    private readonly energyClip: number,
    limits?: Limits,
  ) {
    this.residualScale = Float64Array.from(spreads, ({ residual }) => 1 / residual);
    this.spikeScale = Float64Array.from(spreads, ({ spike }) => 1 / spike);
    this.shiftScale = Float64Array.from(spreads, ({ shift }) => 1 / shift);
    this.noiseScale = Float64Array.from(spreads, ({ noise }) => 1 / noise);
    this.mostShift = CEILING * (limits?.shift ?? Number.POSITIVE_INFINITY);
    this.mostNoise = CEILING * (limits?.noise ?? Number.POSITIVE_INFINITY);
  }

  update(state: StatisticsState, { r, weighted, z }: WeighedResidual): void {
    const { trend, weightedTrend } = state;
    let energy = 0;
    for (let i = 0; i < r.length; i++) energy += r[i] * weighted[i];
    const share = energy > this.energyClip ? Math.sqrt(this.energyClip / energy) : 1;
    let trendEnergy = 0;
    for (let i = 0; i < r.length; i++) {
      trend[i] += WEIGHTS.trend * (share * r[i] - trend[i]);
      weightedTrend[i] += WEIGHTS.trend * (share * weighted[i] - weightedTrend[i]);
      trendEnergy += trend[i] * weightedTrend[i];
    }
    this.energy = Math.sqrt(Math.max(energy, 0));
    this.trend = Math.sqrt(Math.max(trendEnergy, 0));
    this.updateChannels(state, z);
  }

  /** `shift` and `noise` are kept in units of their healthy spreads. */
  private updateChannels({ shift, noise, quiet }: StatisticsState, z: Float64Array): void {
    const { mostShift, mostNoise } = this;
    let largestSpike = 0;
    let largestShift = 0;
    let largestNoise = 0;
    for (let i = 0; i < z.length; i++) {
      if (Number.isNaN(z[i])) continue;
      const own = z[i] * this.residualScale[i];
      const clipped = Math.max(-CLIP, Math.min(own, CLIP));
      const mean = shift[i] + WEIGHTS.shift * (clipped * this.shiftScale[i] - shift[i]);
      const excess = noise[i] + WEIGHTS.noise * ((clipped * clipped - 1) * this.noiseScale[i] - noise[i]);
      shift[i] = Math.max(-mostShift, Math.min(mean, mostShift));
      noise[i] = Math.min(excess, mostNoise);
      quiet[i] += WEIGHTS.quiet * (clipped * clipped - quiet[i]);
      const spike = Math.abs(own) * this.spikeScale[i];
      if (spike > largestSpike) largestSpike = spike;
      if (Math.abs(mean) > largestShift) largestShift = Math.abs(mean);
      if (excess > largestNoise) largestNoise = excess;
    }
    this.spike = largestSpike;
    this.shift = largestShift;
    this.noise = largestNoise;
  }
}
