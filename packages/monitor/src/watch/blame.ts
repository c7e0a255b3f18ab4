import { rankSuspects } from '@residua/detectors';
import type { MonitorParameters } from '../model/parameters.js';
import type { Finding } from './findings.js';
import { favourOnset, followOnset, RIVAL } from './onset.js';
import { otherCauses } from './other-causes.js';
import { plausible } from './plausible.js';
import type { RunState } from './watcher-state.js';
import { inner, type Weighting } from './weighting.js';

/** How much of the running mean of `P r`, which is kept unclipped for blame, is the newest row. */
export const RECENT = 0.3;

/** A finding outranks the residual's evidence, which is in squared spreads, unless that is overwhelming. */
const FINDING = 100;

export const MOST_SUSPECTS = 5;

/** What the residual says of an alarming row. */
export interface ResidualEvidence {
  /** The standardised row and its own residuals; `NaN` where a reading is missing. */
  readonly x: Float64Array;
  readonly z: Float64Array;
  readonly weighting: Weighting;
}

export interface Blame {
  readonly suspects: number[];
  /** What each channel should have read, standardised, if it alone is wrong; `NaN` where that is unknown. */
  readonly honest: readonly number[];
}

/**
 * Weighs each channel by reconstruction: how much energy goes when that channel alone is set free, as an error in this
 * row or as a lasting bias. It is free only to take a plausible value, so it cannot stand in for a gross fault
 * elsewhere. Its slow averages count too, for faults that no few rows show.
 */
function reconstruct(
  { spreads, profiles }: MonitorParameters,
  { recent, averages, jumps }: RunState,
  { x, z, weighting }: ResidualEvidence,
  { honest, sudden }: { readonly honest: number[]; readonly sudden: number[] },
): number[] {
  return spreads.map(({ residual }, i) => {
    if (Number.isNaN(z[i])) return 0;
    const free = (error: number, precision: number): { value: number; energy: number } => {
      const value = plausible(profiles[i], jumps.level[i], x[i] - error);
      return { value, energy: precision * (error * error - (x[i] - error - value) ** 2) };
    };
    let best = free(z[i] * weighting.alone[i], weighting.alone[i] ** -2);
    sudden[i] = Math.max(best.energy, 0) / (residual * residual);
    const bias = weighting.ofBias(i);
    if (profiles[i].drift === null && bias.energy > 0) {
      const lasting = free(inner(bias.direction, recent) / bias.energy, (bias.energy * (2 - RECENT)) / RECENT);
      if (lasting.energy > best.energy) best = lasting;
    }
    honest[i] = best.value;
    const slow = averages.shift[i] ** 2 + Math.max(averages.noise[i], 0) ** 2 / 2;
    return Math.max(best.energy, 0) / (residual * residual) + slow;
  });
}

/**
 * The channels to look at: the likeliest and its closest rival, then other causes, then whatever else stands out.
 * Just after a start there is no residual, only findings. It notes the alarm's onset in `run`.
 */
export function blame(
  parameters: MonitorParameters,
  run: RunState,
  findings: readonly Finding[],
  residual?: ResidualEvidence,
): Blame {
  const honest = parameters.profiles.map(() => Number.NaN);
  const sudden = honest.map(() => 0);
  const weights = residual ? reconstruct(parameters, run, residual, { honest, sudden }) : honest.map(() => 0);
  if (residual) {
    run.onset = followOnset(run.onset, sudden);
    favourOnset(weights, run.onset);
  }
  const named: number[] = [];
  for (const { channel, score } of findings) named[channel] = Math.max(named[channel] ?? 0, Math.min(score, 10));
  named.forEach((score, channel) => {
    weights[channel] += FINDING * score;
  });
  const ranked = rankSuspects(weights);
  if (residual === undefined || ranked.length === 0) return { suspects: ranked, honest };
  const leaders = ranked.slice(0, weights[ranked[1]] >= RIVAL * weights[ranked[0]] ? 2 : 1);
  const others = otherCauses(ranked[0], residual.z, residual.weighting);
  return { suspects: [...new Set([...leaders, ...others, ...ranked])].slice(0, MOST_SUSPECTS), honest };
}
