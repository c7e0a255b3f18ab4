import { rankSuspects } from '@residua/detectors';
import type { MonitorModel } from '../model/monitor-model.js';
import type { Direction, Finding } from './findings.js';
import { type StatisticsState, WEIGHTS } from './statistics.js';
import { inner, type Weighting } from './weighting.js';

/** Why a channel is suspected. */
export interface SuspectExplanation {
  /** Its place in `model.channels`. */
  readonly channel: number;
  readonly name: string;
  readonly reading: number;
  /** What it should have read, given the other channels now and the rows before. */
  readonly expected: number;
  readonly direction: Direction;
}

/** How much of the running mean of `P r`, which is kept unclipped for blame, is the newest row. */
export const RECENT = 0.3;

/** What is known of an alarming row. Without a residual, there are only the findings. */
export interface Evidence {
  readonly y: readonly number[];
  readonly expected: readonly number[];
  readonly findings: readonly Finding[];
  readonly residual?: {
    readonly z: Float64Array;
    readonly recent: Float64Array;
    readonly averages: StatisticsState;
    readonly weighting: Weighting;
  };
}

/** A finding outranks the residual's evidence, which is in squared spreads, unless that is overwhelming. */
const FINDING = 100;

/**
 * Weighs each channel by reconstruction: how much energy goes when that channel alone is set free, as an error in this
 * row or as a lasting bias. Writes the energy to `weights`, and the standardised size of that error to `errors`.
 */
function reconstruct(model: MonitorModel, residual: Evidence['residual'], weights: number[], errors: number[]): void {
  if (residual === undefined) return;
  const { z, recent, averages, weighting } = residual;
  const { spreads, profiles } = model.parameters;
  for (let i = 0; i < z.length; i++) {
    if (Number.isNaN(z[i])) continue;
    const sudden = z[i] * z[i];
    const bias = weighting.ofBias(i);
    const along = profiles[i].drift === null ? inner(bias.direction, recent) : 0;
    const lasting = bias.energy > 0 ? ((along * along) / bias.energy) * ((2 - RECENT) / RECENT) : 0;
    const slow = averages.shift[i] ** 2 + Math.max(averages.noise[i], 0) ** 2 * WEIGHTS.noise * 5;
    weights[i] = (Math.max(sudden, lasting) + slow) / spreads[i].residual ** 2;
    errors[i] = lasting > sudden ? along / bias.energy : z[i] * weighting.alone[i];
  }
}

/** The channels to look at, likeliest first. */
export function blame(model: MonitorModel, { y, expected, findings, residual }: Evidence): SuspectExplanation[] {
  const weights = y.map(() => 0);
  const errors = y.map(() => Number.NaN);
  reconstruct(model, residual, weights, errors);
  const strongest: Finding[] = [];
  for (const finding of findings) {
    const { channel, score, direction } = finding;
    weights[channel] += FINDING * Math.min(score, 10);
    if (direction !== undefined || strongest[channel] === undefined) strongest[channel] = finding;
  }

  return rankSuspects(weights).map(channel => {
    const { centre, scale } = model.parameters.profiles[channel];
    const reading = y[channel];
    const views = [centre + scale * strongest[channel]?.expected, reading - scale * errors[channel]];
    const value = views.find(Number.isFinite) ?? expected[channel];
    const direction = strongest[channel]?.direction ?? (reading > value ? 'high' : 'low');
    return { channel, name: model.channels[channel], reading, expected: value, direction };
  });
}
