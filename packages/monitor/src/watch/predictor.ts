import { flatten, multiplyInto } from '@residua/math';
import type { ChannelProfile, Curve, Regression } from '../model/parameters.js';
import { curveAt, lacksFactor } from './curves.js';
import { type Excuse, excuse } from './excuse.js';
import type { Weighting } from './weighting.js';

export interface PredictorState {
  /** A 1, and then the last rows, newest first. A guess stands in for a missing reading. */
  readonly past: Float64Array;
  /** The standard deviation of each guess in `past`; 0 for a real reading. */
  readonly doubt: Float64Array;
  /** How many rows `past` holds, and for how many more it will hold a guess. */
  rows: number;
  doubtful: number;
}

/** A steady channel's guess is never worse than its healthy spread; a drifting one's knows no such bound. */
export const MOST_DOUBT: { readonly steady: number; readonly drifting: number } = { steady: 1.5, drifting: 1000 };

/** A guess that strays further than this many healthy spreads is feeding on itself. */
const WILDEST_GUESS = 6;

export function predictorState(channels: number, lags: number): PredictorState {
  const past = new Float64Array(1 + channels * lags);
  past[0] = 1;
  return { past, doubt: new Float64Array(past.length), rows: 0, doubtful: 0 };
}

/** Predicts each standardised row from those before it, and bridges missing readings. */
export class Predictor {
  /** The last row less what was expected of it. For a missing reading, its best guess less the prediction. */
  readonly residual: Float64Array;
  readonly prediction: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly curves: readonly Curve[];

  constructor(
    private readonly regression: Regression,
    private readonly profiles: readonly ChannelProfile[],
  ) {
    this.coefficients = flatten(regression.coefficients).data;
    this.curves = regression.curves ?? [];
    this.residual = new Float64Array(profiles.length);
    this.prediction = new Float64Array(profiles.length);
  }

  /** Takes a row with `missing` `NaN`s. Returns false while there are too few rows behind it to predict from. */
  step(state: PredictorState, x: Float64Array, missing: number, weighting: Weighting): boolean {
    const { residual, prediction } = this;
    const ready = state.rows === this.regression.lags;
    if (ready) this.predict(state, x, missing);
    else this.guessBlindly(state, x);
    for (let i = 0; i < x.length; i++) residual[i] = Number.isNaN(x[i]) ? 0 : x[i] - prediction[i];

    const guessing = missing > 0 || state.doubtful > 0;
    if (guessing && ready && missing < x.length) excuse(residual, this.excuses(state, x, weighting));
    state.past.copyWithin(1 + x.length, 1);
    for (let i = 0; i < x.length; i++) state.past[1 + i] = x[i];
    if (guessing) this.fillIn(state, missing, weighting);
    if (!ready) state.rows++;
    return ready;
  }

  /** A curve takes a missing reading at its prediction. */
  private predict({ past }: PredictorState, x: Float64Array, missing: number): void {
    const { prediction, curves } = this;
    multiplyInto(prediction, this.coefficients, past);
    if (curves.length === 0) return;
    const known = missing > 0 ? x.map((reading, i) => (Number.isNaN(reading) ? prediction[i] : reading)) : x;
    for (const curve of curves) prediction[curve.channel] += curveAt(curve, this.profiles, known);
  }

  /** A steady channel is expected at its centre, and a drifting one where it last was. */
  private guessBlindly({ past, doubt, rows }: PredictorState, x: Float64Array): void {
    for (const [i, { drift }] of this.profiles.entries()) {
      const known = rows > 0 && doubt[1 + i] === 0;
      this.prediction[i] = drift === null ? 0 : known ? past[1 + i] : x[i] || 0;
    }
  }

  private excuses({ doubt }: PredictorState, x: Float64Array, weighting: Weighting): Excuse[] {
    const excuses: Excuse[] = [];
    for (let i = 0; i < x.length; i++) {
      if (Number.isNaN(x[i])) excuses.push({ signature: weighting.ofReading(i, 0), spread: Number.POSITIVE_INFINITY });
      for (let at = 1 + i, age = 1; at < doubt.length; at += x.length, age++) {
        if (doubt[at] > 0) excuses.push({ signature: weighting.ofReading(i, age), spread: doubt[at] });
      }
    }
    for (const curve of this.curves) {
      if (lacksFactor(curve, x))
        excuses.push({ signature: weighting.ofReading(curve.channel, 0), spread: curve.spread });
    }
    return excuses;
  }

  private fillIn(state: PredictorState, missing: number, { S, size }: Weighting): void {
    const { past, doubt } = state;
    const blind = state.rows < this.regression.lags;
    state.doubtful = missing > 0 ? this.regression.lags : state.doubtful - 1;
    doubt.copyWithin(1 + size, 1);
    for (let i = 0; i < size; i++) {
      if (!Number.isNaN(past[1 + i])) {
        doubt[1 + i] = 0;
        continue;
      }
      const steady = this.profiles[i].drift === null;
      const guess = Math.max(-WILDEST_GUESS, Math.min(this.prediction[i] + this.residual[i], WILDEST_GUESS));
      // With a drifting channel the predictor has at least two rows, so the last one is still there.
      past[1 + i] = steady ? guess : past[1 + size + i];
      const most = steady ? MOST_DOUBT.steady : MOST_DOUBT.drifting;
      doubt[1 + i] = blind ? most : Math.min(doubt[1 + i] + Math.sqrt(S[i][i]), most);
    }
  }
}
