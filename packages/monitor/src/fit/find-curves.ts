import type { Curve, Regression } from '../model/parameters.js';
import { Weighting } from '../watch/weighting.js';
import { type LearntCurve, learnCurve } from './learn-curve.js';
import type { Plan } from './plan.js';
import { addSums, outputProducts, type Products } from './products.js';

/** A partner must explain this share of what those before it left. */
const LEAST_TIE = 0.02;

type Covariance = readonly ArrayLike<number>[];

/** The candidate that explains most of a channel under `S`, and then the one that adds most to that. */
function closestTwo(S: Covariance, channel: number, candidates: readonly number[]): number[] {
  const closest = (between: (i: number, j: number) => number): number | undefined => {
    // A candidate that only repeats the first has nothing left but rounding.
    const ties = candidates.map(j => between(channel, j) ** 2 / (between(j, j) + 1e-9 * S[j][j]));
    const best = Math.max(...ties);
    return best > LEAST_TIE * between(channel, channel) ? candidates[ties.indexOf(best)] : undefined;
  };
  const first = closest((i, j) => S[i][j]);
  if (first === undefined) return [];
  const second = closest((i, j) => S[i][j] - (S[i][first] * S[j][first]) / S[first][first]);
  return second === undefined ? [first] : [first, second];
}

function presentProducts(folds: readonly Products[]): Covariance {
  const all = { ...folds[0], sums: addSums(folds.map(({ sums }) => sums)) };
  return Array.from({ length: all.size }, (_, i) => outputProducts(all, i).subarray(-all.size));
}

/**
 * Curves for the steady channels that follow others by a clearly bent law, or by another law in each mode. A channel
 * that has a curve is in no other's, so that an error reaches only the residuals next to it.
 */
export function findCurves(planned: Plan, products: readonly Products[], linear: Regression): Curve[] {
  const { sensors, switches } = planned.series;
  const { alone } = new Weighting(linear);
  const levels = presentProducts(products);
  const [bent, used] = [new Set<number>(), new Set<number>()];
  const curveOf = (channel: number): LearntCurve | undefined => {
    const candidates = [...sensors, ...switches].filter(j => j !== channel && !bent.has(j));
    // A partner may go with the channel's level, or only with its surprises.
    const partners = new Set([levels, linear.covariance].flatMap(S => closestTwo(S, channel, candidates)));
    return partners.size > 0 ? learnCurve(planned, channel, [...partners], alone[channel] ** 2) : undefined;
  };

  const curves: Curve[] = [];
  const found = sensors.flatMap(channel => curveOf(channel) ?? []).sort((a, b) => a.share - b.share);
  for (const channel of found.map(({ curve }) => curve.channel)) {
    const curve = used.has(channel) ? undefined : curveOf(channel)?.curve;
    if (curve === undefined) continue;
    curves.push(curve);
    bent.add(channel);
    for (const j of curve.terms.flatMap(({ factors }) => factors)) used.add(j);
  }
  return curves;
}
