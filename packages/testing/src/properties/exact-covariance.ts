import { dot, fromRows, symmetricEigen, symmetrise } from '@residua/math';
import { rowsOf } from '../arbitraries/draw.js';
import { short, Violation } from '../running/violation.js';
import type { Claim } from './claims.js';
import { probe } from './observe.js';

export interface Strictness {
  readonly tolerance: number;
  readonly conservative: boolean;
}

const ROUNDING = 1e-12;

/**
 * A linear filter's error is `e = Σ rⱼ zⱼ` over the unit noises `zⱼ`, so its true covariance is `Σ rⱼ rⱼᵀ`.
 * One run for each `rⱼ` finds faults far too small for any sample to show.
 */
export function requireExactCovariance(
  noise: readonly number[],
  claimsWith: (noise: readonly number[]) => Claim[],
  { tolerance, conservative }: Strictness,
): void {
  const noisy = claimsWith(noise);
  for (const [index, { quiet, responses }] of probe(noise.length, claimsWith).entries()) {
    const { step, field, about, places, error, covariance: P, magnitude } = quiet;
    const rows = error.map((_, i) => responses.map(response => response[i]));
    const actual = rowsOf(error.length, error.length, (i, j) => dot(rows[i], rows[j]));
    const floor = (ROUNDING * Math.hypot(1, ...magnitude)) / tolerance;
    const scales = actual.map((row, i) => Math.sqrt(Math.max(row[i], P[i][i])) + floor);

    for (const [i, scale] of scales.entries()) {
      const entry = `entry ${places[i]} of the ${about}`;
      if (Math.abs(error[i]) > tolerance * scale) {
        throw new Violation(
          step,
          `with no noise and a true initial mean, ${entry} is ${short(error[i])} instead of 0.`,
        );
      }
      const surplus = noisy[index].error[i] - dot(rows[i], noise);
      if (Math.abs(surplus) > 10 * tolerance * scale) {
        const advice = 'If the filter is not meant to be linear, leave this property out.';
        throw new Violation(step, `${entry} is ${short(surplus)} from the sum of each noise's effect. ${advice}`);
      }
    }

    const excess = rowsOf(error.length, error.length, (i, j) => (P[i][j] - actual[i][j]) / scales[i] / scales[j]);
    const worst = Math.max(...excess.flat().map(Math.abs));
    if (worst <= tolerance) continue;
    if (conservative && symmetricEigen(symmetrise(fromRows(excess))).values[0] >= -tolerance) continue;
    const at = excess.flat().findIndex(entry => Math.abs(entry) === worst);
    const [i, j] = [Math.floor(at / error.length), at % error.length];
    const claimed = `${field}[${places[i]}][${places[j]}] is ${short(P[i][j], 7)}`;
    throw new Violation(step, `${claimed}, but that of the ${about} is really ${short(actual[i][j], 7)}.`);
  }
}
