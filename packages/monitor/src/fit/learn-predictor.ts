import type { Curve, Regression } from '../model/parameters.js';
import { CrossValidation, type Regressions } from './cross-validation.js';
import { findCurves } from './find-curves.js';
import { type HeldOut, holdOut } from './held-out.js';
import { filledShare, impute } from './impute.js';
import { type Plan, plan } from './plan.js';
import { type Products, subtractSums, sumProducts } from './products.js';
import type { Progress } from './progress.js';
import type { Setting } from './ridge.js';
import type { Series } from './series.js';
import { countEpisodes, wildRows, withWake } from './wild-rows.js';

export interface LearntPredictor {
  readonly regression: Regression;
  readonly heldOut: HeldOut;
  /** Rows that were too wild to learn from, and too rare to be the plant's habit. They don't set limits either. */
  readonly badRows: readonly number[];
}

interface RobustFit extends LearntPredictor {
  readonly products: readonly Products[];
}

interface Fitted extends Regressions {
  readonly products: readonly Products[];
  readonly setting: Setting;
}

/** More wild episodes than this are how the plant behaves, so the limits must allow for them. */
const MOST_BAD_EPISODES = 10;

/** Holding up to this share of a channel's readings does no harm. */
const MOST_HELD = 0.05;

const IMPUTATIONS = 2;

function regress({ series, lags, folds }: Plan, curves: readonly Curve[] = [], progress: Progress = () => {}): Fitted {
  const products = folds.map((rows, fold) => {
    progress('summing products', fold / folds.length);
    return sumProducts(series, rows, Math.max(...lags), curves);
  });
  const validation = new CrossValidation(products);
  const setting = validation.choose(lags, fraction => progress('choosing the predictor', fraction));
  return { ...validation.regressions(setting, series.profiles, curves), products, setting };
}

function planWithImputation(healthy: Series): Plan {
  let planned = plan(healthy);
  const rounds = filledShare(healthy, planned.series) > MOST_HELD ? IMPUTATIONS : 0;
  for (let round = 0; round < rounds; round++) {
    planned = { ...planned, series: impute(healthy, planned.series, regress(planned).whole) };
  }
  return planned;
}

/** Chooses and fits the regression, and then fits it once more without the rows that it found wild. */
function regressRobustly(planned: Plan, curves: readonly Curve[], progress: Progress): RobustFit {
  const { series, lags, folds } = planned;
  const first = regress(planned, curves, progress);
  const edges = [0, ...folds.slice(1).map(rows => rows[0]), series.length];
  const heldOut = holdOut(series, edges, first.without, fraction => progress('testing on held-out rows', fraction));

  const wild = wildRows(series, heldOut);
  const spoilt = withWake(wild, first.whole.lags);
  const dropped = folds.map(rows => rows.filter(row => spoilt.has(row)));
  const droppable = dropped.every((rows, fold) => rows.length < folds[fold].length);
  if (wild.length === 0 || !droppable)
    return { regression: first.whole, heldOut, badRows: [], products: first.products };

  const cleaned = first.products.map((all, fold) => ({
    ...all,
    sums: subtractSums(all.sums, sumProducts(series, dropped[fold], Math.max(...lags), curves).sums),
  }));
  const { whole, without } = new CrossValidation(cleaned).regressions(first.setting, series.profiles, curves);
  const report = (fraction: number): void => progress('refitting without wild rows', fraction);
  const again = holdOut(series, edges, without, report, heldOut);
  const stillWild = wildRows(series, again);
  const rare = countEpisodes(stillWild, whole.lags) <= MOST_BAD_EPISODES;
  return { regression: whole, heldOut: again, badRows: rare ? stillWild : [], products: cleaned };
}

/** A linear predictor, which is fitted again with curves if its good rows show any. */
export function learnPredictor(healthy: Series, progress: Progress): LearntPredictor {
  const planned = planWithImputation(healthy);
  const linear = regressRobustly(planned, [], progress);
  const spoilt = withWake(linear.badRows, linear.regression.lags);
  const folds = planned.folds.map(rows => rows.filter(row => !spoilt.has(row))).filter(rows => rows.length > 0);
  const curves = findCurves({ ...planned, folds }, linear.products, linear.regression);
  return curves.length > 0 ? regressRobustly(planned, curves, () => progress('fitting curves', 0)) : linear;
}
