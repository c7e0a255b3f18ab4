import type { Regression } from '../model/parameters.js';
import { CrossValidation } from './cross-validation.js';
import { type HeldOut, holdOut } from './held-out.js';
import { plan } from './plan.js';
import { subtractSums, sumProducts } from './products.js';
import type { Progress } from './progress.js';
import type { Series } from './series.js';
import { countEpisodes, wildRows, withWake } from './wild-rows.js';

export interface LearntPredictor {
  readonly regression: Regression;
  readonly heldOut: HeldOut;
  /** Rows that were too wild to learn from, and too rare to be the plant's habit. They don't set limits either. */
  readonly badRows: readonly number[];
}

/** More wild episodes than this are how the plant behaves, so the limits must allow for them. */
const MOST_BAD_EPISODES = 10;

/** Chooses and fits the regression, and then fits it once more without the rows that it found wild. */
export function learnPredictor(healthy: Series, progress: Progress): LearntPredictor {
  const { series, lags, folds } = plan(healthy);
  const depth = lags[lags.length - 1];
  const products = folds.map((rows, fold) => {
    progress('summing products', fold / folds.length);
    return sumProducts(series, rows, depth);
  });
  const validation = new CrossValidation(products);
  const setting = validation.choose(lags, fraction => progress('choosing the predictor', fraction));
  const first = validation.regressions(setting, series.profiles);
  const edges = [0, ...folds.slice(1).map(rows => rows[0]), series.length];
  const heldOut = holdOut(series, edges, first.without, fraction => progress('testing on held-out rows', fraction));

  const wild = wildRows(series, heldOut);
  const spoilt = withWake(wild, first.whole.lags);
  const dropped = folds.map(rows => rows.filter(row => spoilt.has(row)));
  const droppable = dropped.every((rows, fold) => rows.length < folds[fold].length);
  if (wild.length === 0 || !droppable) return { regression: first.whole, heldOut, badRows: [] };

  const cleaned = products.map((all, fold) => ({
    ...all,
    sums: subtractSums(all.sums, sumProducts(series, dropped[fold], depth).sums),
  }));
  const { whole, without } = new CrossValidation(cleaned).regressions(setting, series.profiles);
  const again = holdOut(
    healthy,
    edges,
    without,
    fraction => progress('refitting without wild rows', fraction),
    heldOut,
  );
  const stillWild = wildRows(series, again);
  const rare = countEpisodes(stillWild, whole.lags) <= MOST_BAD_EPISODES;
  return { regression: whole, heldOut: again, badRows: rare ? stillWild : [] };
}
