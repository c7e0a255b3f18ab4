import type { MonitorParameters } from '../model/parameters.js';
import type { Findings } from './findings.js';
import type { WeighedResidual } from './weighed-residual.js';
import type { Weighting } from './weighting.js';

/** A jump is this many times the limit on a single residual. */
const JUMP = 2.5;

/** A reading is back when within this many spreads of where it could have drifted. */
const BAND = 3;

const WEIGHT = 0.3;

export interface JumpState {
  /** Each drifting channel's recent level. It stands still after a jump. */
  readonly level: Float64Array;
  /** Rows since its jump; 0 where it has not jumped. */
  readonly age: Float64Array;
}

export function jumpState(channels: number): JumpState {
  return { level: new Float64Array(channels).fill(Number.NaN), age: new Float64Array(channels) };
}

/**
 * The predictor follows a drifting channel anywhere, so it sees a lasting bias for only a row or two. This remembers
 * the level before a jump, and alarms until the reading returns or healthy drift could have carried it that far.
 */
export function watchJumps(
  { level, age }: JumpState,
  { profiles, spreads, limits }: MonitorParameters,
  {
    x,
    residual,
    weighting,
  }: { readonly x: Float64Array; readonly residual: WeighedResidual; readonly weighting: Weighting },
  findings: Findings,
): void {
  for (let i = 0; i < x.length; i++) {
    const { drift } = profiles[i];
    if (drift === null || Number.isNaN(x[i])) continue;
    const away = x[i] - level[i];
    const jumped = Math.abs(residual.z[i]) > JUMP * limits.spike * spreads[i].residual * spreads[i].spike;
    const score = jumped || age[i] > 0 ? Math.abs(away) / (BAND * (Math.sqrt(weighting.S[i][i]) + drift * age[i])) : 0;
    if (score > 1) {
      findings.add(i, score, level[i]);
      age[i]++;
    } else {
      level[i] = age[i] > 0 || Number.isNaN(away) ? x[i] : level[i] + WEIGHT * away;
      age[i] = 0;
    }
  }
}
