import type { ChannelProfile } from '../model/parameters.js';

/** An honest reading may pass the healthy range by this share of its width. */
const MARGIN = 0.25;

/**
 * The value nearest to `value` that the channel could honestly read: in or near its healthy range, and of a sign that it
 * has had. A drifting channel's range stretches to its `level`. Both values and the result are standardised.
 */
export function plausible(profile: ChannelProfile, level: number, value: number): number {
  const { centre, scale, lowest, highest, drift, rests } = profile;
  if (drift !== null && Number.isNaN(level)) return value;
  const now = drift === null ? lowest : centre + scale * level;
  const [low, high] = [Math.min(lowest, now), Math.max(highest, now)];
  const margin = rests ? 0 : MARGIN * (highest - lowest);
  const least = low >= 0 ? Math.max(low - margin, 0) : low - margin;
  const most = high <= 0 ? Math.min(high + margin, 0) : high + margin;
  return Math.max((least - centre) / scale, Math.min(value, (most - centre) / scale));
}
