import { FAR_OUT } from '../columns/glitches.js';
import type { ChannelProfile } from '../model/parameters.js';
import { MOST_DOUBT, type PredictorState } from './predictor.js';

/** A reading that no plant gave, such as −32768. */
export interface WildReading {
  readonly channel: number;
  /** Its standardised distance from the middle of the healthy range. */
  readonly distance: number;
}

/** Tells wild readings by the measure that fitting uses for glitches. */
export class WildReadings {
  /** Those of the last row. */
  readonly found: WildReading[] = [];
  /** Standardised: the middle of each healthy range, and how far from it a reading may lie. */
  private readonly middles: Float64Array;
  private readonly reaches: Float64Array;

  constructor(private readonly profiles: readonly ChannelProfile[]) {
    this.middles = Float64Array.from(profiles, p => ((p.lowest + p.highest) / 2 - p.centre) / p.scale);
    // A constant has no range, so its scale stands in.
    this.reaches = Float64Array.from(profiles, p => (FAR_OUT + 0.5) * Math.max((p.highest - p.lowest) / p.scale, 1));
  }

  clear(): void {
    if (this.found.length > 0) this.found.length = 0;
  }

  /** The quick test, which every wild reading fails. */
  isFar(channel: number, x: number): boolean {
    return Math.abs(x - this.middles[channel]) > this.reaches[channel];
  }

  /** Notes a far reading as wild, unless a rounding `step` or drift could have put it there. Returns whether it did. */
  take(channel: number, x: number, step: number, { past, doubt, rows }: PredictorState): boolean {
    const { drift, scale } = this.profiles[channel];
    const reach = this.reaches[channel] + step / scale;
    const distance = Math.abs(x - this.middles[channel]);
    if (distance <= reach) return false;
    const unseen = rows > 0 ? doubt[1 + channel] : MOST_DOUBT.drifting;
    if (drift !== null && Math.abs(x - past[1 + channel]) <= reach + unseen) return false;
    this.found.push({ channel, distance });
    return true;
  }
}
