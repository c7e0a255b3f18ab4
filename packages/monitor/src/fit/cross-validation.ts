import { unflatten } from '@residua/math';
import type { ChannelProfile, Curve, Regression } from '../model/parameters.js';
import { chooseShrinkage, covarianceOf, logDeterminant } from './covariance.js';
import { addSums, type Products, subtractSums } from './products.js';
import { residualScatter, type Setting, solveRidge } from './ridge.js';

const RIDGES = [1e-4, 1e-3, 1e-2, 0.03, 0.1, 0.3, 1, 3, 30];

/** A predictor from all the rows, and for each fold one that has not seen it. */
export interface Regressions {
  readonly whole: Regression;
  readonly without: readonly Regression[];
}

/** Writes a regression on the changes of drifting channels as one on levels, which looks one row further back. */
function onLevels(B: Float64Array, lags: number, profiles: readonly ChannelProfile[]): Omit<Regression, 'covariance'> {
  const size = profiles.length;
  const rows = unflatten(B, size, 1 + size * lags);
  if (profiles.every(({ drift }) => drift === null)) return { lags, coefficients: rows };
  const coefficients = rows.map((row, i) => {
    const level = row.concat(profiles.map(() => 0));
    for (let at = 1; at < row.length; at++) if (profiles[(at - 1) % size].drift !== null) level[at + size] -= row[at];
    if (profiles[i].drift !== null) level[1 + i] += 1;
    return level;
  });
  return { lags: lags + 1, coefficients };
}

/** Regressions on folds of consecutive rows, each judged on the fold that it has not seen. */
export class CrossValidation {
  private readonly all: Products;
  private readonly others: readonly Products[];

  constructor(private readonly folds: readonly Products[]) {
    this.all = { ...folds[0], sums: addSums(folds.map(({ sums }) => sums)) };
    this.others = folds.map(fold => ({ ...fold, sums: subtractSums(this.all.sums, fold.sums) }));
  }

  /** The setting with the best held-out likelihood. For each lag it walks downhill from the last lag's ridge. */
  choose(lags: readonly number[], onProgress: (fraction: number) => void): Setting {
    let best = { lags: lags[0], ridge: RIDGES[0], loss: Number.POSITIVE_INFINITY };
    let place = 2;
    for (const [i, lag] of lags.entries()) {
      const losses: number[] = [];
      const loss = (at: number): number => {
        if (at < 0 || at >= RIDGES.length) return Number.POSITIVE_INFINITY;
        onProgress(i / lags.length);
        losses[at] ??= this.loss({ lags: lag, ridge: RIDGES[at] });
        return losses[at];
      };
      for (const way of [-1, 1]) while (loss(place + way) < loss(place)) place += way;
      if (loss(place) < best.loss) best = { lags: lag, ridge: RIDGES[place], loss: loss(place) };
    }
    return best;
  }

  regressions(setting: Setting, profiles: readonly ChannelProfile[], curves: readonly Curve[]): Regressions {
    const solved = this.others.map(products => solveRidge(products, setting));
    const scatters = solved.map((B, fold) => residualScatter(this.folds[fold], B));
    const rows = this.folds.map(({ sums }) => sums[0]);
    const shrinkage = chooseShrinkage(scatters, rows);
    const [scatter, allRows] = [addSums(scatters), this.all.sums[0]];
    const regression = (B: Float64Array, sum: Float64Array, count: number): Regression => ({
      ...onLevels(B, setting.lags, profiles),
      ...(curves.length > 0 && { curves }),
      covariance: unflatten(covarianceOf(sum, count, shrinkage), profiles.length, profiles.length),
    });
    return {
      whole: regression(solveRidge(this.all, setting), scatter, allRows),
      without: solved.map((B, fold) => regression(B, subtractSums(scatter, scatters[fold]), allRows - rows[fold])),
    };
  }

  private loss(setting: Setting): number {
    const scatters = this.others.map((others, fold) => residualScatter(this.folds[fold], solveRidge(others, setting)));
    return logDeterminant(covarianceOf(addSums(scatters), this.all.sums[0], 0));
  }
}
