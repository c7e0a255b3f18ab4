import { rankSuspects } from '@residua/detectors';
import type { MonitorParameters } from '../model/parameters.js';
import type { Finding } from './findings.js';
import type { StatisticsState } from './statistics.js';
import { inner, type Weighting } from './weighting.js';

/** How much of the running mean of `P r`, which is kept unclipped for blame, is the newest row. */
export const RECENT = 0.3;

/** A finding outranks the residual's evidence, which is in squared spreads, unless that is overwhelming. */
const FINDING = 100;

/** A channel that explains this share of what the likeliest does may as well be the culprit. */
const RIVAL = 0.5;

/** Once the likeliest channel is set free, another is suspected if it still explains this much. */
const SECOND_CAUSE = 25;

/** What the residual says of an alarming row. */
export interface ResidualEvidence {
  /** `NaN` where a reading is missing. */
  readonly z: Float64Array;
  readonly recent: Float64Array;
  readonly averages: StatisticsState;
  readonly weighting: Weighting;
}

export interface Blame {
  readonly suspects: number[];
  /** Each channel's standardised error, if it alone is wrong; `NaN` where that is unknown. */
  readonly errors: readonly number[];
}

/**
 * Weighs each channel by reconstruction: how much energy goes when that channel alone is set free, as an error in this
 * row or as a lasting bias. Its slow averages count too, for faults that no few rows show.
 */
function reconstruct(
  { spreads, profiles }: MonitorParameters,
  { z, recent, averages, weighting }: ResidualEvidence,
  errors: number[],
): number[] {
  return spreads.map(({ residual }, i) => {
    if (Number.isNaN(z[i])) return 0;
    const bias = weighting.ofBias(i);
    const along = profiles[i].drift === null ? inner(bias.direction, recent) : 0;
    const lasting = bias.energy > 0 ? ((along * along) / bias.energy) * ((2 - RECENT) / RECENT) : 0;
    const slow = averages.shift[i] ** 2 + Math.max(averages.noise[i], 0) ** 2 / 2;
    errors[i] = lasting > z[i] * z[i] ? along / bias.energy : z[i] * weighting.alone[i];
    return Math.max(z[i] * z[i], lasting) / (residual * residual) + slow;
  });
}

/** Weighs again, by what is left once the likeliest channel is set free, each channel that is not its rival. */
function setFree(weights: number[], { z, weighting }: ResidualEvidence): void {
  const most = Math.max(...weights);
  const first = weights.indexOf(most);
  const { P, alone, size } = weighting;
  for (let i = 0; i < size; i++) {
    if (!(weights[i] < RIVAL * most)) continue;
    const correlation = P[first * size + i] * alone[first] * alone[i];
    const left = (z[i] - correlation * z[first]) ** 2 / Math.max(1 - correlation * correlation, 1e-6);
    // However gross the first cause, a second one is worth a look: this keeps it within the ranking's sight.
    if (left > SECOND_CAUSE) weights[i] = most * (0.1 + (0.4 * left) / (left + 10 * SECOND_CAUSE));
  }
}

/** The channels to look at, likeliest first. Just after a start there is no residual, only findings. */
export function blame(parameters: MonitorParameters, findings: readonly Finding[], residual?: ResidualEvidence): Blame {
  const errors = parameters.profiles.map(() => Number.NaN);
  const weights = residual ? reconstruct(parameters, residual, errors) : errors.map(() => 0);
  const named: number[] = [];
  for (const { channel, score } of findings) named[channel] = Math.max(named[channel] ?? 0, Math.min(score, 10));
  named.forEach((score, channel) => {
    weights[channel] += FINDING * score;
  });
  if (residual) setFree(weights, residual);
  return { suspects: rankSuspects(weights), errors };
}
