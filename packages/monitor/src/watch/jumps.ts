import type { MonitorParameters } from '../model/parameters.js';
import type { Findings } from './findings.js';
import type { WeighedResidual } from './weighed-residual.js';
import type { Weighting } from './weighting.js';

/** A jump is this many times the limit on a single residual. */
const JUMP = 2.5;

/** So is a swing of this many times the widest healthy one. */
const SWING = 3;

/** A reading is back when within this many spreads of where it could have drifted. */
const BAND = 3;

/** The weights of a channel's recent level and of its baseline. The distance between the two is its swing. */
const WEIGHTS = { level: 0.3, baseline: 0.02 };

export interface JumpState {
  /** For each drifting channel. After a jump, `level` stands still at where the channel was before. */
  readonly level: Float64Array;
  readonly baseline: Float64Array;
  /** Rows since its jump; 0 where it has not jumped. */
  readonly age: Float64Array;
}

interface Row {
  readonly x: Float64Array;
  readonly residual: WeighedResidual;
  readonly weighting: Weighting;
}

export function jumpState(channels: number): JumpState {
  const unknown = (): Float64Array => new Float64Array(channels).fill(Number.NaN);
  return { level: unknown(), baseline: unknown(), age: new Float64Array(channels) };
}

function follow({ level, baseline, age }: JumpState, i: number, x: number): void {
  const afresh = age[i] > 0 || Number.isNaN(level[i]);
  level[i] = afresh ? x : level[i] + WEIGHTS.level * (x - level[i]);
  baseline[i] = afresh ? x : baseline[i] + WEIGHTS.baseline * (x - baseline[i]);
  age[i] = 0;
}

/** The widest swing of a healthy column, in its own units. */
export function widestSwing(column: Float64Array, starts: Uint8Array): number {
  const state = jumpState(1);
  let widest = 0;
  for (let row = 0; row < column.length; row++) {
    if (starts[row]) state.level[0] = Number.NaN;
    if (Number.isNaN(column[row])) continue;
    follow(state, 0, column[row]);
    widest = Math.max(widest, Math.abs(state.level[0] - state.baseline[0]));
  }
  return widest;
}

/**
 * The predictor follows a drifting channel anywhere, so it sees a lasting bias for only a row or two, and a ramp hardly
 * at all. This remembers the level before a jump or a fast ramp, and alarms until the reading returns or healthy drift
 * could have carried it that far.
 */
export function watchJumps(
  state: JumpState,
  { profiles, spreads, limits }: MonitorParameters,
  row: Row,
  findings: Findings,
): void {
  const { level, baseline, age } = state;
  const { x, residual, weighting } = row;
  for (let i = 0; i < x.length; i++) {
    const { drift } = profiles[i];
    if (drift === null || Number.isNaN(x[i])) continue;
    const swung = age[i] === 0 && Math.abs(level[i] - baseline[i]) > SWING * drift.swing;
    if (swung) level[i] = baseline[i];
    const jumped = Math.abs(residual.z[i]) > JUMP * limits.spike * spreads[i].residual * spreads[i].spike;
    const band = BAND * (Math.sqrt(weighting.S[i][i]) + drift.rate * age[i]);
    const score = swung || jumped || age[i] > 0 ? Math.abs(x[i] - level[i]) / band : 0;
    if (score > 1) {
      findings.add(i, score, level[i]);
      age[i]++;
    } else follow(state, i, x[i]);
  }
}
