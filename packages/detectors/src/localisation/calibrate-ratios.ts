import { chiSquareThreshold, Random } from '@residua/math';
import type { HealthyScores } from './healthy-scores.js';

const DRAWS = 4000;
const FEWEST_DRAWS = 1000;

/** Multiplications that a run length's last round may take: about a second. */
const MOST_WORK = 1e9;

/** The one-frame and the accumulated ratios of a healthy stream, where each test alarms with probability `level`. */
class HealthyRatios {
  /** The sum of the tests' own probabilities of alarming. */
  readonly bound: number;
  private readonly random = new Random(0, 'calibration');
  private readonly limits: number[];
  private readonly latest: Float64Array;
  /** Scaled so that its steady variance is 1. */
  private readonly average: Float64Array;
  private readonly correlation: number;

  constructor(
    private readonly scores: HealthyScores,
    private readonly weight: number,
    private readonly level: number,
  ) {
    this.bound = 2 * scores.tested.length * level;
    this.limits = scores.limits(level);
    this.latest = new Float64Array(scores.length);
    this.average = new Float64Array(scores.length);
    this.correlation = Math.sqrt(weight * (2 - weight));
  }

  /**
   * Moves to a steady state in which one test, picked at random, alarms, and returns how many alarm in all. The mean
   * of `bound` over that count is the chance of any alarm (Owen, Maximov and Chertkov), however rare alarms are.
   */
  forceAlarm(draw: number): number {
    const { scores, random, correlation } = this;
    const [forced, other] = draw % 2 === 0 ? [this.latest, this.average] : [this.average, this.latest];
    const g = scores.tested[(draw >> 1) % scores.tested.length];
    scores.draw(random, forced);
    scores.impose(forced, g, chiSquareThreshold(scores.ranks[g], this.level * random.uniform()));
    scores.draw(random, other);
    for (let i = 0; i < other.length; i++) other[i] = correlation * forced[i] + (1 - this.weight) * other[i];
    return Math.max(1, this.alarms(1));
  }

  /** How many frames pass quietly, up to `most`: from here, or from a fresh start. */
  quietFrames(most: number, fresh: boolean): number {
    const { latest, average, correlation } = this;
    const keep = 1 - this.weight;
    if (fresh) average.fill(0);
    for (let frame = 0, variance = fresh ? 0 : 1; frame < most; frame++) {
      this.scores.draw(this.random, latest);
      for (let i = 0; i < latest.length; i++) average[i] = keep * average[i] + correlation * latest[i];
      variance = keep * keep * variance + correlation * correlation;
      if (this.alarms(variance) > 0) return frame;
    }
    return most;
  }

  private alarms(variance: number): number {
    const { scores, limits } = this;
    let alarms = 0;
    for (const g of scores.tested) {
      if (scores.energy(this.latest, g) > limits[g]) alarms++;
      if (scores.energy(this.average, g) > limits[g] * variance) alarms++;
    }
    return alarms;
  }
}

function alarmRate(ratios: HealthyRatios, draws: number): number {
  let sum = 0;
  for (let draw = 0; draw < draws; draw++) sum += 1 / ratios.forceAlarm(draw);
  return (ratios.bound * sum) / draws;
}

/**
 * Simulates the first `horizon` frames, and takes alarms to start at a constant hazard after that. In a steady stream
 * the first alarm falls on frame `n` just as often as an alarm is followed by `n − 1` quiet frames (Kac).
 */
function runLength(ratios: HealthyRatios, draws: number, horizon: number, level: number): number {
  let [early, survivors, within, next] = [0, 0, 0, 0];
  for (let draw = 0; draw < draws; draw++) {
    const share = ratios.bound / ratios.forceAlarm(draw) / draws;
    const quiet = ratios.quietFrames(horizon, false);
    within += share * Math.min(quiet + 1, horizon);
    if (quiet === horizon) next += share;

    const first = ratios.quietFrames(horizon, true);
    early += Math.min(first + 1, horizon) / draws;
    if (first === horizon) survivors += 1 / draws;
  }
  const hazard = within < 1 ? next / (1 - within) : ratios.bound;
  return early + survivors / Math.min(ratios.bound, Math.max(level, hazard));
}

/** The probability with which each single test may alarm, so that together they keep to the rate or run length. */
export function calibrateRatios(scores: HealthyScores, weight: number, rate: number, byRunLength: boolean): number {
  const horizon = Math.ceil(2 / Math.max(weight, rate));
  const affordable = Math.floor(MOST_WORK / (2 * horizon * scores.cost));
  const draws = byRunLength ? Math.max(FEWEST_DRAWS, Math.min(DRAWS, affordable)) : DRAWS;
  const tests = 2 * scores.tested.length;

  // The rate is nearly proportional to the level, so a few corrections from Bonferroni's level settle it.
  let level = rate / tests;
  for (const wanted of [draws / 8, draws / 8, draws]) {
    const ratios = new HealthyRatios(scores, weight, level);
    const even = tests * Math.ceil(wanted / tests);
    const found = byRunLength ? 1 / runLength(ratios, even, horizon, level) : alarmRate(ratios, even);
    level = Math.min(0.5, (level * rate) / found);
  }
  return level;
}
