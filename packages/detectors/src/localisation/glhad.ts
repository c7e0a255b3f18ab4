import {
  checkOptions,
  type FrameOperator,
  type LineDesign,
  lift,
  type Measured,
  ResiduaError,
  readDesign,
  requireOneOf,
  requirePositive,
} from '@residua/core';
import { groupOverlap, multiply } from '@residua/math';
import { checkFalseAlarms, type FalseAlarms } from '../statistics/false-alarms.js';
import { calibrateGlhad } from './calibrate-glhad.js';
import { GlhadModel } from './glhad-model.js';
import { blameEach, type Localised, localised } from './localised.js';
import { partReader } from './read-part.js';
import { oncePer, Recent } from './recent.js';

/** The options of `glhad`. */
export interface GlhadOptions extends FalseAlarms {
  /**
   * `calibrated`, the default, delivers the rate. `published` is the paper's chi-square quantile for each stage,
   * with the rate as its `α`, and does not.
   */
  readonly threshold?: 'calibrated' | 'published';
  /** The lasso's `λ`, in the units of `y`. By default, just large enough to leave the quietest stage out of most healthy fits. */
  readonly penalty?: number;
}

/** The operator, and what its design found. */
export interface Glhad extends FrameOperator<Measured, Localised> {
  readonly penalty: number;
  /** How many directions of each stage's bias it can see. At 0 it is blind to that stage. */
  readonly directions: readonly number[];
  /** The pairs of stages that look alike once the references are projected out. */
  readonly indistinguishable: readonly [number, number][];
}

const prepared = /* @__PURE__ */ new WeakMap<LineDesign, { whole: GlhadModel; factors: Recent<number> }>();

/**
 * Kokhahi and Li's GLHAD: projects out whatever the entry's mean and the references could explain, fits the stages'
 * signatures to the rest by a group lasso, and tests each stage's fit. It has no memory, and needs no references.
 */
export function glhad(design: LineDesign, options: GlhadOptions): Glhad {
  readDesign('glhad', design);
  checkOptions('glhad', options, ['falseAlarmRate', 'runLength', 'threshold', 'penalty']);
  const { rate } = checkFalseAlarms('glhad', options);
  const published =
    requireOneOf('threshold', options.threshold ?? 'calibrated', ['calibrated', 'published']) === 'published';
  const { whole, factors } = oncePer(prepared, design, () => ({
    whole: new GlhadModel(design, []),
    factors: new Recent<number>(32),
  }));
  const tested = whole.ranks.filter(rank => rank > 0).length;
  if (tested === 0) {
    const cause = "The references could explain any of this line's readings, which leaves glhad nothing to test";
    throw new ResiduaError('NO_SOLUTION', `${cause}: use stageLikelihood.`);
  }
  const penalty = requirePositive('penalty', options.penalty ?? whole.penalty());
  const level = rate / tested;
  const factor = published ? 1 : factors.get([rate, penalty].join(), () => calibrateGlhad(whole, penalty, level, rate));
  const withLimits = (model: GlhadModel): { model: GlhadModel; limits: (number | null)[] } => ({
    model,
    limits: published ? model.limits(rate, 0) : model.limits(level, penalty).map(limit => limit && limit * factor),
  });
  const complete = withLimits(whole);
  // A model's size grows with the square of the line's.
  const partial = new Recent<typeof complete>(Math.min(256, Math.ceil(2e6 / design.mean.length ** 2)));
  const read = partReader(design.sensors);

  const operator = lift({
    name: 'glhad',
    init: () => null,
    step(_state, frame: Measured): Localised {
      const { y, missing } = read(frame);
      const { model, limits } =
        missing.length === 0
          ? complete
          : partial.get(missing.join(), () => withLimits(new GlhadModel(design, missing)));
      const fit = model.fit(multiply(model.fromReadings, y), penalty);
      const statistics = fit.statistics.map((own, k) => (limits[k] === null ? null : own));
      return localised(frame, 'glhad', statistics, limits, () =>
        blameEach(statistics, limits, k => multiply(model.toBias[k], fit.coefficients[k])),
      );
    },
  });
  const { indistinguishable } = groupOverlap(whole);
  return Object.assign(operator, { penalty, directions: [...whole.ranks], indistinguishable });
}
