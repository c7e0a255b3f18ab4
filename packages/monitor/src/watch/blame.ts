import { rankSuspects } from '@residua/detectors';
import type { MonitorParameters } from '../model/parameters.js';
import type { Finding } from './findings.js';
import { otherCauses } from './other-causes.js';
import type { StatisticsState } from './statistics.js';
import { inner, type Weighting } from './weighting.js';

/** How much of the running mean of `P r`, which is kept unclipped for blame, is the newest row. */
export const RECENT = 0.3;

/** A finding outranks the residual's evidence, which is in squared spreads, unless that is overwhelming. */
const FINDING = 100;

/** A channel that explains this share of what the likeliest does may as well be the culprit. */
const RIVAL = 0.5;

const MOST_SUSPECTS = 5;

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

/**
 * The channels to look at: the likeliest and its closest rival, then other causes, then whatever else stands out.
 * Just after a start there is no residual, only findings.
 */
export function blame(parameters: MonitorParameters, findings: readonly Finding[], residual?: ResidualEvidence): Blame {
  const errors = parameters.profiles.map(() => Number.NaN);
  const weights = residual ? reconstruct(parameters, residual, errors) : errors.map(() => 0);
  const named: number[] = [];
  for (const { channel, score } of findings) named[channel] = Math.max(named[channel] ?? 0, Math.min(score, 10));
  named.forEach((score, channel) => {
    weights[channel] += FINDING * score;
  });
  const ranked = rankSuspects(weights);
  if (residual === undefined || ranked.length === 0) return { suspects: ranked, errors };
  const leaders = ranked.slice(0, weights[ranked[1]] >= RIVAL * weights[ranked[0]] ? 2 : 1);
  const others = otherCauses(ranked[0], residual.z, residual.weighting);
  return { suspects: [...new Set([...leaders, ...others, ...ranked])].slice(0, MOST_SUSPECTS), errors };
}
