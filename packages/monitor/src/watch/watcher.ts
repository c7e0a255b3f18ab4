import type { MonitorParameters } from '../model/parameters.js';
import { RECENT } from './blame.js';
import { watchModes, watchQuiet, watchRanges, watchRepeats } from './channel-rules.js';
import { Findings } from './findings.js';
import { Innovations } from './innovations.js';
import { watchJumps } from './jumps.js';
import { noteChange } from './replays.js';
import { Rounding, type RoundingState } from './rounding.js';
import { Statistics } from './statistics.js';
import type { WatcherState } from './watcher-state.js';
import type { Weighting } from './weighting.js';

/** Standardised readings are cut off here, so that no square overflows. It is far beyond every limit. */
const FURTHEST = 1e9;

/** Judges one row after another. It holds only scratch space and caches, so subscribers can share one. */
export class Watcher {
  readonly innovations: Innovations;
  readonly findings: Findings = new Findings();
  /** Whether the last row had a residual, and the weighting that it was judged with. */
  predicted = false;
  weighting: Weighting;
  readonly rounding: Rounding;
  private readonly statistics: Statistics;
  /** The last row, standardised. */
  readonly x: Float64Array;
  private readonly weightings: WeakMap<RoundingState, Weighting> = new WeakMap();

  constructor(private readonly parameters: MonitorParameters) {
    this.innovations = new Innovations(parameters, parameters.profiles);
    this.statistics = new Statistics(parameters.spreads, parameters.energyClip, parameters.limits);
    this.rounding = new Rounding(parameters);
    this.weighting = this.rounding.exact;
    this.x = new Float64Array(parameters.profiles.length);
  }

  /** The row's score; null where nothing could be judged. */
  step(state: WatcherState, y: readonly number[]): number | null {
    const { parameters, findings, innovations, x } = this;
    const { run } = state;
    const missing = this.read(state, y);
    const { weighting } = this;
    findings.clear();
    this.predicted = innovations.step(run.innovations, x, missing, weighting, run.alarmed);
    if (this.predicted) this.judgeResidual(state);
    else if (!watchRanges(state, parameters, { x, weighting }, findings)) return null;
    watchRepeats(state, parameters, y, findings);
    watchModes(state, parameters, x, findings);
    run.alarmed = findings.score > 1;
    return findings.score;
  }

  /** Standardises the row, follows repeats and rounding, and returns how many readings are missing. */
  private read({ run, rounding }: WatcherState, y: readonly number[]): number {
    let missing = 0;
    let regridded = false;
    for (let i = 0; i < y.length; i++) {
      const { centre, scale, unrepeatable } = this.parameters.profiles[i];
      const reading = y[i];
      const x = (reading - centre) / scale;
      this.x[i] = x > FURTHEST ? FURTHEST : x < -FURTHEST ? -FURTHEST : x;
      if (Number.isNaN(reading)) missing++;
      else if (reading === run.last[i]) run.repeats[i]++;
      else {
        run.last[i] = reading;
        run.repeats[i] = 0;
        if (unrepeatable) noteChange(run.replays, i, reading);
        if (this.rounding.noteChange(rounding, i, reading)) regridded = true;
      }
    }
    if (regridded) for (const average of [run.averages.trend, run.averages.weightedTrend, run.recent]) average.fill(0);
    const known = regridded ? undefined : this.weightings.get(rounding);
    this.weighting = known ?? this.rounding.weightingFor(rounding);
    if (known === undefined) this.weightings.set(rounding, this.weighting);
    return missing;
  }

  private judgeResidual(state: WatcherState): void {
    const { parameters, statistics, findings, weighting, x } = this;
    const { r, weighted, z } = this.innovations;
    const { limits } = parameters;
    const { averages, recent, jumps, innovations } = state.run;
    statistics.update(averages, r, weighted, z);
    for (let i = 0; i < x.length; i++) recent[i] += RECENT * (weighted[i] - recent[i]);
    findings.raise(statistics.energy / limits.energy);
    findings.raise(statistics.spike / limits.spike);
    findings.raise(statistics.trend / limits.trend);
    findings.raise(statistics.shift / limits.shift);
    findings.raise(statistics.noise / limits.noise);
    watchJumps(jumps, parameters, { x, z, weighting }, findings);
    // Excusing missing readings shrinks the residual, which must not pass for quiet.
    if (innovations.doubtful > 0) averages.quiet.fill(1);
    else watchQuiet(state, parameters, { now: weighting, healthy: this.rounding.exact }, findings);
  }
}
