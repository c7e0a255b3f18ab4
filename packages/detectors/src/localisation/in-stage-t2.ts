import {
  checkOptions,
  type DesignedStage,
  type FrameOperator,
  type LineDesign,
  lift,
  type Measured,
  ResiduaError,
  readDesign,
} from '@residua/core';
import {
  chiSquareThreshold,
  congruence,
  dot,
  type FlatMatrix,
  flatten,
  groupStarts,
  multiply,
  whiteningOf,
} from '@residua/math';
import { checkFalseAlarms, type FalseAlarms } from '../statistics/false-alarms.js';
import { perDegrees } from '../statistics/per-degrees.js';
import { blameEach, type Localised, localised } from './localised.js';
import { parityChecks } from './parity-checks.js';
import { partReader } from './read-part.js';
import { Recent } from './recent.js';

interface StageTest {
  /** Takes the stage's readings to independent entries of variance 1 that no state can change. */
  readonly whiten: FlatMatrix;
  /** Takes those to the least bias, measured against `V`, that would cause them. */
  readonly toBias: FlatMatrix;
}

function stageTest({ C, V }: DesignedStage, missing: readonly number[]): StageTest {
  const checks = parityChecks(C, missing);
  const whiten = whiteningOf(congruence(checks, V)).transpose().mmul(checks);
  return { whiten: flatten(whiten), toBias: flatten(V.mmul(whiten.transpose())) };
}

/**
 * Hotelling's T² of what each stage's readings leave after the best state is fitted to them alone. It needs only
 * `C` and `V`, and is blind at a stage with no more sensors than states.
 */
export function inStageT2(design: LineDesign, options: FalseAlarms): FrameOperator<Measured, Localised> {
  const stages = readDesign('inStageT2', design);
  checkOptions('inStageT2', options, ['falseAlarmRate', 'runLength']);
  const { rate } = checkFalseAlarms('inStageT2', options);
  const whole = stages.map(stage => stageTest(stage, []));
  const tested = whole.filter(({ whiten }) => whiten.rows > 0).length;
  if (tested === 0) {
    throw new ResiduaError(
      'NO_SOLUTION',
      'inStageT2 needs a stage with more sensors than states: use stageLikelihood.',
    );
  }
  // Only a stage's own sensor noise is left, so the stages are independent and Šidák's level is exact.
  const level = -Math.expm1(Math.log1p(-rate) / tested);
  const limitFor = perDegrees(degrees => chiSquareThreshold(degrees, level));
  const read = partReader(design.sensors);
  const starts = groupStarts(design.sensors);
  const partial = stages.map(() => new Recent<StageTest>(64));

  return lift({
    name: 'inStageT2',
    init: () => null,
    step(_state, frame: Measured): Localised {
      const { y, missing } = read(frame);
      const tests = whole.map((test, k) => {
        const own = missing.filter(i => i >= starts[k] && i < starts[k + 1]).map(i => i - starts[k]);
        return own.length === 0 ? test : partial[k].get(own.join(), () => stageTest(stages[k], own));
      });
      const white = tests.map(({ whiten }, k) => multiply(whiten, y.slice(starts[k], starts[k + 1])));
      const statistics = white.map(own => (own.length > 0 ? dot(own, own) : null));
      const limits = white.map(own => (own.length > 0 ? limitFor(own.length) : null));
      return localised(frame, 'inStageT2', statistics, limits, () =>
        blameEach(statistics, limits, k => multiply(tests[k].toBias, white[k])),
      );
    },
  });
}
