import { readDesign } from '@residua/core';
import { fromRows } from '@residua/math';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { designLine } from 'residua';
import { productionLines } from 'residua/testing';
import { test } from 'vitest';
import { simulateParts } from '../../../../test/support/lines.js';
import { expectClose } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { GapUpdate } from './gap-update.js';
import { jointStage } from './joint-stage.js';
import { LineSmoother } from './line-smoother.js';
import { RatioModel } from './ratio-model.js';
import { sightOf } from './sight.js';

/** The information in standard coordinates. */
const relative = (sight, rank) =>
  sight.reduce(
    (sum, { direction, share }) =>
      sum.add(
        Matrix.columnVector(direction)
          .mmul([direction])
          .mul(share - 1),
      ),
    Matrix.eye(rank),
  );

test.each(['lost', 'unmeasured'])('with gaps %s, the update gives what a filter made for them gives', gaps => {
  fc.assert(
    fc.property(productionLines(), fc.infiniteStream(fc.boolean()), (line, absent) => {
      const design = designLine(line);
      const stages = readDesign('test', design);
      const joint = stages.map((stage, k) => jointStage(stage, stages[k + 1]));
      const { toStandard, groups } = new RatioModel(fromRows(design.information), design.sensors);
      const missing = [...design.mean.keys()].filter(() => absent.next().value);
      const whole = new LineSmoother(stages, joint, [], gaps);
      const pattern = new GapUpdate(stages, design.Hd, whole, toStandard, gaps).without(missing);
      fc.pre(pattern !== undefined);

      const own = new LineSmoother(stages, joint, missing, gaps);
      const deviation = simulateParts(design, 1)[0].y.map((y, i) => (missing.includes(i) ? 0 : y - design.mean[i]));
      expectClose(pattern.scores(deviation), own.scores(deviation), 1e-8);
      for (const [k, basis] of groups.bases.entries()) {
        const sights = [pattern.sights[k], sightOf(own.information[k], basis)];
        expectClose(...sights.map(sight => relative(sight, basis.columns)), 2e-6);
      }
    }),
    { numRuns: runs(30) },
  );
});
