import {
  checkOptions,
  type FrameOperator,
  type LineDesign,
  lift,
  type Measured,
  readDesign,
  requireOneOf,
} from '@residua/core';
import { fromRows } from '@residua/math';
import { type GapPattern, GapUpdate } from './gap-update.js';
import { jointStage } from './joint-stage.js';
import { type Gaps, LineSmoother } from './line-smoother.js';
import type { Localised } from './localised.js';
import { RatioModel } from './ratio-model.js';
import { type RatioOptions, RatioTests } from './ratio-tests.js';
import { partReader } from './read-part.js';
import { oncePer, Recent } from './recent.js';
import { sightOf } from './sight.js';

/** The options of `stageLikelihood`. */
export interface StageLikelihoodOptions extends RatioOptions {
  /**
   * `lost`, the default: a missing reading was taken and steered the later stages, but did not arrive here.
   * `unmeasured`: it was never taken, and the stage's filter left out its share of the correction.
   */
  readonly gaps?: Gaps;
}

const models = /* @__PURE__ */ new WeakMap<LineDesign, RatioModel>();

/**
 * Names the stages whose sensors are biased, by each stage's likelihood ratio for the latest part and for a moving
 * average of parts. The first finds a large bias at once, and the second a small one soon.
 */
export function stageLikelihood(
  design: LineDesign,
  options: StageLikelihoodOptions,
): FrameOperator<Measured, Localised> {
  const stages = readDesign('stageLikelihood', design);
  checkOptions('stageLikelihood', options, ['falseAlarmRate', 'runLength', 'weight', 'gaps']);
  const gaps = requireOneOf('gaps', options.gaps ?? 'lost', ['lost', 'unmeasured']);
  const model = oncePer(models, design, () => new RatioModel(fromRows(design.information), design.sensors));
  const tests = new RatioTests('stageLikelihood', model, options);
  const read = partReader(design.sensors, design.mean);
  const joint = stages.map((stage, k) => jointStage(stage, stages[k + 1]));
  const whole = new LineSmoother(stages, joint, [], gaps);
  const update = new GapUpdate(stages, design.Hd, whole, model.toStandard, gaps);
  const patterns = new Recent<GapPattern>(64);

  function withOwnFilter(missing: readonly number[]): GapPattern {
    const smoother = new LineSmoother(stages, joint, missing, gaps);
    const sights = smoother.information.map((own, k) => sightOf(own, model.groups.bases[k]));
    return { scores: y => smoother.scores(y), sights };
  }

  return lift({
    name: 'stageLikelihood',
    config: { line: design.line, weight: tests.weight },
    init: () => tests.init(),
    step(memory, frame: Measured): Localised {
      const { y, missing } = read(frame);
      if (missing.length === 0) return tests.step(memory, frame, { scores: whole.scores(y) });
      const { scores, sights } = patterns.get(missing.join(), () => update.without(missing) ?? withOwnFilter(missing));
      return tests.step(memory, frame, { scores: scores(y), sights });
    },
  });
}
