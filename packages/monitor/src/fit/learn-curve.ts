import { addGram } from '@residua/math';
import type { Curve } from '../model/parameters.js';
import { NOISE_FLOOR } from './covariance.js';
import type { Plan } from './plan.js';
import { SubsetRegression } from './subset-regression.js';

const MOST_TERMS = 6;

/** A term must leave at most this share of the held-out variance, and the whole curve at most `WORTH_A_CURVE`. */
const WORTH_A_TERM = 0.95;
const WORTH_A_CURVE = 0.8;

/** A handful of weights needs no more rows than this from each fold. */
const MOST_ROWS = 1000;

export interface LearntCurve {
  readonly curve: Curve;
  /** Of the channel's held-out variance, what is left with the curve. */
  readonly share: number;
}

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/** The products of two and three partners, and their fourth powers. A switch's square is only the switch again. */
function productsOf(partners: readonly number[], switches: readonly number[]): number[][] {
  const extend = (factors: number[]): number[][] =>
    partners.filter(j => j > factors[0] || (j === factors[0] && !switches.includes(j))).map(j => [j, ...factors]);
  const pairs = partners.flatMap(j => extend([j]));
  const fourths = partners.filter(j => !switches.includes(j)).map(j => [j, j, j, j]);
  return [...pairs, ...pairs.flatMap(extend), ...fourths];
}

/** Sums over `v = [1, terms now, the channel and its partners a row ago, the channel now]`. */
function regressionOn(
  { series, folds }: Plan,
  terms: readonly number[][],
  lagged: readonly number[],
): SubsetRegression {
  const { values, size } = series;
  const width = 2 + terms.length + lagged.length;
  const sums = folds.map(rows => {
    const taken = Math.min(rows.length, MOST_ROWS);
    const table = new Float64Array(taken * width).fill(1);
    for (let n = 0; n < taken; n++) {
      const from = rows[Math.floor((n * rows.length) / taken)] * size;
      let at = n * width + 1;
      for (const factors of terms) {
        for (const j of factors) table[at] *= values[from + j];
        at++;
      }
      for (const j of lagged) table[at++] = values[from - size + j];
      table[at] = values[from + lagged[0]];
    }
    const gram = new Float64Array(width * width);
    addGram(gram, table, taken, width);
    return gram;
  });
  return new SubsetRegression(sums, width);
}

/** Adds the best of the `candidates` for as long as that pays. A geometric mean keeps one odd fold from deciding. */
function chooseTerms(regression: SubsetRegression, linear: readonly number[], candidates: readonly number[]): number[] {
  const loss = (terms: readonly number[]): number =>
    Math.exp(mean(regression.heldOutErrors([...linear, ...terms]).map(error => Math.log(error + NOISE_FLOOR ** 2))));
  const chosen: number[] = [];
  for (let least = loss(chosen); chosen.length < MOST_TERMS; ) {
    const losses = candidates.map(term => (chosen.includes(term) ? least : loss([...chosen, term])));
    const best = Math.min(...losses);
    if (!(best < WORTH_A_TERM * least)) break;
    chosen.push(candidates[losses.indexOf(best)]);
    least = best;
  }
  return chosen;
}

/**
 * The curve that a channel follows in its partners' present readings, if that clearly lowers the `variance` which the linear
 * predictor leaves. Its own straight part is taken out, so that the predictor still holds the average slopes.
 */
export function learnCurve(
  planned: Plan,
  channel: number,
  partners: readonly number[],
  variance: number,
): LearntCurve | undefined {
  const terms = [[], ...partners.map(j => [j]), ...productsOf(partners, planned.series.switches)];
  const regression = regressionOn(planned, terms.slice(1), [channel, ...partners]);
  const places = Array.from({ length: regression.width - 1 }, (_, place) => place);
  const straight = places.slice(0, 1 + partners.length);
  const linear = [...straight, ...places.slice(terms.length)];
  const chosen = chooseTerms(regression, linear, places.slice(straight.length, terms.length));
  const left = (inputs: readonly number[]): number => mean(regression.heldOutErrors(inputs)) + NOISE_FLOOR ** 2;
  const share = left([...chosen, ...linear]) / Math.min(variance, left(linear));
  if (!(share < WORTH_A_CURVE)) return undefined;

  const bends = regression.weights([...chosen, ...linear]).slice(0, chosen.length);
  const projections = chosen.map(term => regression.weights(straight, term));
  const slopes = straight.map((_, i) => -projections.reduce((sum, slope, n) => sum + bends[n] * slope[i], 0));
  const [used, weights] = [
    [...chosen, ...straight],
    [...bends, ...slopes],
  ];
  const curve = {
    channel,
    terms: used.map((place, n) => ({ factors: terms[place], weight: weights[n] })),
    spread: Math.sqrt(regression.energy(used, weights) / regression.all[0]) + NOISE_FLOOR,
  };
  return { curve, share };
}
