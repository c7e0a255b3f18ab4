import { factorLdl, solveUnitLower } from '@residua/math';
import { rowsOf } from '../arbitraries/draw.js';
import { chiSquareChance, type Finding, times, Wager } from '../running/evidence.js';
import { short, shortVector, Violation } from '../running/violation.js';
import type { Claim } from './claims.js';

/** The error in units of its claimed covariance. Directions that are claimed to be known exactly are left out. */
function whitened({ step, field, about, error, covariance, magnitude }: Claim, tolerance: number): number[] {
  const n = error.length;
  const [L, D, z] = [new Float64Array(n * n), new Float64Array(n), Float64Array.from(error)];
  if (!factorLdl(covariance, [...error.keys()], L, D)) {
    throw new Violation(
      step,
      `${field} is not positive semidefinite: it is [${covariance.map(shortVector).join(', ')}].`,
    );
  }
  solveUnitLower(L, z, n);
  return error.flatMap((_, i) => {
    if (D[i] > 0) return z[i] / Math.sqrt(D[i]);
    if (Math.abs(z[i]) <= 10 * tolerance * Math.hypot(...magnitude, Math.sqrt(Math.abs(covariance[i][i])))) return [];
    throw new Violation(step, `${field} claims certainty in a direction in which the ${about} is ${short(z[i])}.`);
  });
}

/** The whitened errors of one claim over many runs. If the claim is true, their entries are standard and independent. */
export class ErrorSample {
  private readonly runs: number[][] = [];
  private readonly claim: Claim;

  constructor(first: Claim) {
    this.claim = first;
  }

  add(claim: Claim, tolerance: number): void {
    this.runs.push(whitened(claim, tolerance));
  }

  private finding(chance: number, problem: () => string): Finding {
    return { chance, step: this.claim.step, problem };
  }

  private misjudged(ratio: number, where: string): string {
    return `the ${this.claim.about}'s mean square${where} is ${times(ratio)} what ${this.claim.field} claims.`;
  }

  /** Needs no law: the claim is only that the mean energy is at most the number of entries. */
  findingsForAnyLaw(): Finding[] {
    const wager = new Wager();
    for (const z of this.runs) if (z.length > 0) wager.add(Math.hypot(...z) ** 2 / z.length);
    return [this.finding(wager.chance, () => this.misjudged(wager.mean, ''))];
  }

  /** The mean of each entry, and the mean square in all, along each axis and along each diagonal. */
  gaussianFindings(conservative: boolean): Finding[] {
    const { runs, claim } = this;
    const n = runs.reduce((least, z) => Math.min(least, z.length), claim.error.length);
    const mean = (of: (z: number[]) => number): number => runs.reduce((sum, z) => sum + of(z), 0) / runs.length;
    const M = rowsOf(n, n, (i, j) => mean(z => z[i] * z[j]));
    // Either side may be the one that is found, so each gets half of the chance.
    const spread = (ratio: number, entries: number, where: string): Finding =>
      this.finding(conservative && ratio < 1 ? 1 : 2 * chiSquareChance(ratio, entries * runs.length), () =>
        this.misjudged(ratio, where),
      );
    const bias = (size: number): Finding =>
      this.finding(
        Math.exp((-runs.length * size ** 2) / 2),
        () => `the ${claim.about} is biased by ${short(Math.abs(size))} of its claimed standard deviation.`,
      );

    const directions = M.flatMap((row, i) => [
      row[i],
      ...row.slice(0, i).flatMap((cross, j) => [1, -1].map(sign => (row[i] + M[j][j]) / 2 + sign * cross)),
    ]);
    return [
      ...M.map((_, i) => bias(mean(z => z[i]))),
      ...(n > 0 ? [spread(M.reduce((sum, row, i) => sum + row[i], 0) / n, n, '')] : []),
      ...(n > 1 ? directions.map(ratio => spread(Math.max(0, ratio), 1, ' in one direction')) : []),
    ];
  }
}
