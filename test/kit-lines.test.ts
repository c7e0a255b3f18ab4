import { closedLoop, designLine, glhad, inStageT2, productionLine, stageLikelihood } from 'residua';
import { falseAlarmProperties, operatorProperties, productionLines } from 'residua/testing';
import { identity } from 'rxjs';
import { collect } from './support/collect.js';
import { designedOnce, testProperties } from './support/properties.js';
import { runs } from './support/runs.js';

const falseAlarmRate = 0.05;
const numRuns = runs(8);
const designOf = designedOnce(designLine);
const plantOf = designedOnce(line => productionLine(designOf(line)));

// The paper's two tests see nothing at a stage that has no more sensors than states.
const cases = productionLines({ states: { max: 2 }, outputs: { min: 3, max: 4 } });

for (const detector of [glhad, inStageT2, stageLikelihood]) {
  const tested = {
    cases,
    // Calibration is costly, and the rest of the operator is made anew for each subscriber.
    operator: designedOnce(line => detector(designOf(line), { falseAlarmRate })),
    frames: (line, seed) => collect(closedLoop(plantOf(line), identity, { seed, steps: 10 })),
  };
  testProperties(detector.name, {
    ...falseAlarmProperties(tested, { falseAlarmRate, numRuns }),
    ...operatorProperties(tested, { numRuns: runs(4) }),
  });
}
