import { decimalStep } from '../columns/decimal-step.js';
import type { MonitorParameters } from '../model/parameters.js';
import { RECENT } from './blame.js';
import { watchModes, watchQuiet, watchRanges, watchRepeats } from './channel-rules.js';
import { Findings } from './findings.js';
import { NoiseFollower } from './follow-noise.js';
import { hold } from './hold.js';
import { watchJumps } from './jumps.js';
import { Predictor } from './predictor.js';
import { noteChange } from './replays.js';
import { Rounding, type RoundingState } from './rounding.js';
import { Statistics } from './statistics.js';
import type { WatcherState } from './watcher-state.js';
import { WeighedResidual } from './weighed-residual.js';
import type { Weighting } from './weighting.js';
import { WildReadings } from './wild-readings.js';

/** Standardised readings are cut off here, so that no square overflows. It is far beyond every limit. */
const FURTHEST = 1e9;

const LEAST_WILD_SCORE = 2;

/** Judges one row after another. It holds only scratch space and caches, so subscribers can share one. */
export class Watcher {
  readonly predictor: Predictor;
  readonly rounding: Rounding;
  readonly wild: WildReadings;
  readonly findings: Findings = new Findings();
  /** The last row, standardised, with wild readings as missing, and its residual if it was `predicted`. */
  readonly x: Float64Array;
  readonly residual: WeighedResidual;
  predicted = false;
  /** Whether the last row alarmed only because of those before it. */
  held = false;
  weighting: Weighting;
  private readonly noise: NoiseFollower;
  private readonly statistics: Statistics;
  private readonly weightings: WeakMap<RoundingState, Weighting> = new WeakMap();

  constructor(
    private readonly parameters: MonitorParameters,
    switches: readonly number[],
  ) {
    const { profiles, spreads, energyClip, limits } = parameters;
    this.predictor = new Predictor(parameters, profiles);
    this.noise = new NoiseFollower(profiles);
    this.statistics = new Statistics(spreads, energyClip, limits);
    this.rounding = new Rounding(parameters, switches);
    this.wild = new WildReadings(profiles);
    this.weighting = this.rounding.exact;
    this.x = new Float64Array(profiles.length);
    this.residual = new WeighedResidual(profiles.length);
  }

  /** The row's score; null where nothing could be judged. */
  step(state: WatcherState, y: readonly number[]): number | null {
    const { parameters, findings, x } = this;
    const missing = this.read(state, y);
    const ready = this.predictor.step(state.run.predictor, x, missing, this.weighting);
    this.predicted = ready && missing < x.length;
    state.blindRows = ready ? 0 : state.blindRows + 1;
    findings.clear();
    watchModes(state, parameters, x, findings);
    if (this.predicted) this.judgeNow(state);
    else if (!watchRanges(state, parameters, this, findings) && this.wild.found.length === 0) return null;
    const wildScore = this.wild.found.length > 0 ? this.wildScore() : 0;
    const lingering = hold(state.run.hold, Math.max(findings.score, wildScore));
    if (this.predicted) this.judgeOverTime(state);
    watchRepeats(state, parameters, y, x, findings);
    this.held = findings.score <= 1 && wildScore === 0;
    const score = Math.max(findings.score, wildScore, lingering);
    // Ranges bridge one start. Where gaps keep the predictor from ever starting, passing them says too little.
    return score <= 1 && state.blindRows > parameters.lags ? null : score;
  }

  /** Standardises the row, follows repeats and rounding, and returns how many readings are missing. */
  private read({ run, rounding }: WatcherState, y: readonly number[]): number {
    const { wild } = this;
    let missing = 0;
    let regridded = false;
    wild.clear();
    for (let i = 0; i < y.length; i++) {
      const { centre, scale, unrepeatable } = this.parameters.profiles[i];
      const reading = y[i];
      const x = Math.max(-FURTHEST, Math.min((this.rounding.asHealthy(i, reading) - centre) / scale, FURTHEST));
      // In the predictor's memory, a wild reading would make the next rows of every related channel look wrong.
      const isWild = wild.isFar(i, x) && wild.take(i, x, this.stepOf(rounding, i, reading), run.predictor);
      this.x[i] = isWild ? Number.NaN : x;
      if (isWild || Number.isNaN(reading)) missing++;
      else if (reading === run.last[i]) run.repeats[i]++;
      else {
        run.last[i] = reading;
        run.repeats[i] = 0;
        if (unrepeatable) noteChange(run.replays, i, reading);
        if (this.rounding.noteChange(rounding, i, reading)) regridded = true;
      }
    }
    if (regridded) {
      this.rounding.spreadToZeros(rounding, y);
      // These averages hold `P r`, and `P` is about to change.
      for (const average of [run.averages.trend, run.averages.weightedTrend, run.recent]) average.fill(0);
    }
    const known = regridded ? undefined : this.weightings.get(rounding);
    this.weighting = known ?? this.rounding.weightingFor(rounding);
    if (known === undefined) this.weightings.set(rounding, this.weighting);
    return missing;
  }

  /** The step that a reading may have been rounded to. A channel that has yet to show its digits may have lost them all. */
  private stepOf({ steps, provedFine }: RoundingState, i: number, reading: number): number {
    return provedFine[i] || this.parameters.profiles[i].resolution >= 1
      ? steps[i]
      : Math.max(steps[i], decimalStep(reading));
  }

  /** Scores the wildest reading as the spike that it is. It always alarms. */
  private wildScore(): number {
    const spikes = this.wild.found.map(({ channel, distance }) => distance / this.weighting.alone[channel]);
    return Math.max(Math.max(...spikes) / this.parameters.limits.spike, LEAST_WILD_SCORE);
  }

  private judgeNow({ run }: WatcherState): void {
    const { parameters, statistics, findings, residual, x } = this;
    for (let i = 0; i < x.length; i++) residual.r[i] = this.predictor.residual[i];
    this.noise.calm(run.variances, residual.r, x, this.weighting);
    residual.weigh(x, this.weighting);
    statistics.update(run.averages, residual);
    for (let i = 0; i < x.length; i++) run.recent[i] += RECENT * (residual.weighted[i] - run.recent[i]);
    findings.raise(statistics.energy / parameters.limits.energy);
    findings.raise(statistics.spike / parameters.limits.spike);
  }

  private judgeOverTime(state: WatcherState): void {
    const { parameters, statistics, findings } = this;
    const { averages, jumps, predictor } = state.run;
    findings.raise(statistics.trend / parameters.limits.trend);
    findings.raise(statistics.shift / parameters.limits.shift);
    findings.raise(statistics.noise / parameters.limits.noise);
    watchJumps(jumps, parameters, this, findings);
    // Excusing missing readings shrinks the residual, which must not pass for quiet.
    if (predictor.doubtful > 0) averages.quiet.fill(1);
    else watchQuiet(state, parameters, { now: this.weighting, healthy: this.rounding.exact }, findings);
  }
}
