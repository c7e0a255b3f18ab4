import type { MonitorParameters } from '../model/parameters.js';
import type { Findings } from './findings.js';
import { modeExcess } from './mode-excess.js';
import { isReplayed } from './replays.js';
import type { WatcherState } from './watcher-state.js';
import type { Weighting } from './weighting.js';

/** A replay is certain or absent, so its score has no scale. */
const REPLAY_SCORE = 2;

/** Frozen and replayed readings. Coarse rounding makes honest readings repeat, so it softens or suspends both rules. */
export function watchRepeats(
  { run, rounding }: WatcherState,
  { profiles }: MonitorParameters,
  y: readonly number[],
  x: Float64Array,
  findings: Findings,
): void {
  for (let i = 0; i < y.length; i++) {
    if (Number.isNaN(x[i])) continue;
    const grid = rounding.steps[i];
    if (grid === 0 && isReplayed(run.replays, i)) findings.add(i, REPLAY_SCORE, Number.NaN, 'replayed');
    if (run.repeats[i] === 0) continue;
    const { frozenAfter, rests, lowest, highest, step, scale } = profiles[i];
    const resting = rests && (y[i] <= lowest + grid || y[i] >= highest - grid);
    if (frozenAfter === null || resting || grid > (step * scale) / 10) continue;
    findings.add(i, run.repeats[i] / (grid > 0 ? 2 * frozenAfter : frozenAfter), Number.NaN, 'frozen');
  }
}

/** Residuals far smaller than they ever were when healthy, as from a smoothed or computed signal. */
export function watchQuiet(
  { run }: WatcherState,
  { spreads }: MonitorParameters,
  { now, healthy }: { readonly now: Weighting; readonly healthy: Weighting },
  findings: Findings,
): void {
  for (let i = 0; i < spreads.length; i++) {
    const variance = run.averages.quiet[i];
    // An allowance for rounding is generous, and makes residuals look small.
    if (variance >= spreads[i].quiet || now.alone[i] > 1.1 * healthy.alone[i]) continue;
    findings.add(i, Math.sqrt(spreads[i].quiet / Math.max(variance, 1e-2 * spreads[i].quiet)), Number.NaN, 'frozen');
  }
}

export function watchModes(
  { rounding }: WatcherState,
  { modeBounds, profiles, limits }: MonitorParameters,
  x: Float64Array,
  findings: Findings,
): void {
  for (const bound of modeBounds) {
    const excess = modeExcess(bound, x, rounding.steps[bound.channel] / profiles[bound.channel].scale);
    if (excess <= 0) continue;
    findings.add(bound.channel, excess / limits.mode, bound.bound);
    // Either of the two may be the liar.
    findings.add(bound.switch, Math.min(excess / limits.mode, 1.001), Number.NaN);
  }
}

/** Stands in for the predictor just after a start: a steady channel alarms well outside its healthy range. */
export function watchRanges(
  { rounding }: WatcherState,
  { profiles }: MonitorParameters,
  { x, weighting }: { readonly x: Float64Array; readonly weighting: Weighting },
  findings: Findings,
): boolean {
  let judged = false;
  for (const [i, { drift, centre, scale, lowest, highest }] of profiles.entries()) {
    if (drift !== null || Number.isNaN(x[i])) continue;
    const reach = (Math.max(highest - centre, centre - lowest) + rounding.steps[i]) / scale;
    findings.add(i, Math.abs(x[i]) / (1.5 * reach + 3 * Math.sqrt(weighting.S[i][i])), 0);
    judged = true;
  }
  return judged;
}
