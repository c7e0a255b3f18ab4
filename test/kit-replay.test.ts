import { spectralRadius } from '@residua/math';
import { Matrix } from 'ml-matrix';
import {
  closedLoop,
  designLqg,
  designLqz,
  designShapedWatermark,
  designWhiteWatermark,
  designZonotopicWatermark,
  kalmanFilter,
  linearPlant,
  replayDetector,
  shapedWatermark,
  stateFeedback,
  whiteWatermark,
  Zonotope,
  zonotopicKalmanFilter,
  zonotopicReplayDetector,
  zonotopicWatermark,
} from 'residua';
import { boundedModels, falseAlarmProperties, gaussianModels, operatorProperties } from 'residua/testing';
import { pipe } from 'rxjs';
import { collect } from './support/collect.js';
import { designedOnce, testProperties } from './support/properties.js';
import { runs } from './support/runs.js';

const weights = { Q: 1, R: 1 };
const numRuns = runs(8);

/** Where `A − B K − L C` is unstable, a replay gives itself away, and no watermark is designed. */
const hidesReplay = design => model => {
  const { K, L } = design(model, weights);
  const [A, B, C] = [model.A, model.B, model.C].map(rows => new Matrix(rows));
  return spectralRadius(A.sub(B.mmul(K)).sub(new Matrix(L).mmul(C))) < 1 - 1e-6;
};

/** A watermark must drive the plant, so the frames are the log of a closed loop, which the same defence reads again. */
function testDefence(title, cases, defenceFor, falseAlarmRate) {
  const operator = designedOnce(defenceFor);
  const plantOf = designedOnce(model => linearPlant(model, model.E ? { noise: 'corners' } : {}));
  const frames = (model, seed) =>
    collect(closedLoop(plantOf(model), operator(model), { seed, steps: 20 })).map(({ k, t, y, u, truth }) => ({
      k,
      t,
      y,
      u,
      truth,
    }));
  const tested = { cases, operator, frames };
  testProperties(title, {
    ...falseAlarmProperties(tested, { falseAlarmRate, numRuns }),
    ...operatorProperties(tested, { numRuns }),
  });
}

for (const [watermark, design] of [
  [shapedWatermark, designShapedWatermark],
  [whiteWatermark, designWhiteWatermark],
]) {
  const falseAlarmRate = 0.05;
  const defenceFor = model => {
    const lqg = designLqg(model, weights);
    return pipe(
      kalmanFilter(model),
      stateFeedback(lqg.K),
      watermark(design(model, lqg, { extraCost: 1 })),
      replayDetector({ falseAlarmRate }),
    );
  };
  testDefence(
    `replayDetector with ${watermark.name}`,
    gaussianModels().filter(hidesReplay(designLqg)),
    defenceFor,
    falseAlarmRate,
  );
}

// It promises no false alarm at all. At so low a rate, one alarm is enough to fail.
testDefence(
  'zonotopicReplayDetector',
  boundedModels({ inputs: 1, states: { max: 3 } }).filter(hidesReplay(designLqz)),
  model => {
    const lqz = designLqz(model, weights);
    return pipe(
      zonotopicKalmanFilter(model, {
        initial: Zonotope.box(
          model.A.map(() => 0),
          1,
        ),
        steady: true,
      }),
      stateFeedback(lqz.K),
      zonotopicWatermark(designZonotopicWatermark(model, lqz, { M: 1.37 })),
      zonotopicReplayDetector(),
    );
  },
  1e-15,
);
