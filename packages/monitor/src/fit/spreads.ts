import { gaussianThreshold } from '@residua/math';
import type { ChannelSpreads } from '../model/parameters.js';
import { CLIP, WEIGHTS } from '../watch/statistics.js';
import type { HeldOut } from './held-out.js';
import { quantile } from './quantiles.js';

/** Wander beyond that of white noise counts twice, since a short record shows only part of it. */
const WANDER = 2;

/** A channel is too quiet at this share of the least running variance that it had when healthy. */
const QUIET = 0.25;

const TAIL = 0.002;

/** The spread of a running average, from its mean square and that which white noise of `variance` would give. */
function spreadOf(meanSquare: number, weight: number, variance: number): number {
  const white = (variance * weight) / (2 - weight);
  return Math.sqrt(white + WANDER * Math.max(meanSquare - white, 0));
}

function channelSpreads(z: Float64Array): ChannelSpreads {
  const rows = Math.max(z.length, 1);
  const residual = Math.sqrt(Math.max(z.reduce((sum, entry) => sum + Math.min(entry * entry, 25), 0) / rows, 1));
  const tail = quantile(z.map(Math.abs).sort(), 1 - TAIL) / residual / gaussianThreshold(TAIL / 2);

  let [shift, noise, quiet, shifts, noises, quietest] = [0, 0, 1, 0, 0, 1];
  for (const entry of z) {
    const clipped = Math.max(-CLIP, Math.min(entry / residual, CLIP));
    shift += WEIGHTS.shift * (clipped - shift);
    noise += WEIGHTS.noise * (clipped * clipped - 1 - noise);
    quiet += WEIGHTS.quiet * (clipped * clipped - quiet);
    shifts += shift * shift;
    if (noise > 0) noises += 2 * noise * noise;
    quietest = Math.min(quietest, quiet);
  }
  return {
    residual,
    spike: Math.max(tail || 1, 1),
    shift: spreadOf(shifts / rows, WEIGHTS.shift, 1),
    noise: spreadOf(noises / rows, WEIGHTS.noise, 2),
    // A channel that is sometimes nearly silent, like an idle pump's flow, is never too quiet.
    quiet: quietest > 0.1 ? QUIET * quietest : 0,
  };
}

/** Measures each channel's statistics on held-out rows, so that a restless channel doesn't set a calm one's limit. */
export function measureSpreads({ size, z }: HeldOut, rows: readonly number[]): ChannelSpreads[] {
  const column = new Float64Array(rows.length);
  return Array.from({ length: size }, (_, channel) => {
    let present = 0;
    for (const row of rows) if (!Number.isNaN(z[row * size + channel])) column[present++] = z[row * size + channel];
    return channelSpreads(column.subarray(0, present));
  });
}
