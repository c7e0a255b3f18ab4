import { closedLoop, fitMonitor, linearPlant, monitor } from 'residua';
import { falseAlarmProperties, gaussianModels, operatorProperties } from 'residua/testing';
import { identity } from 'rxjs';
import { collect } from './support/collect.js';
import { designedOnce, testProperties } from './support/properties.js';
import { runs } from './support/runs.js';

const falseAlarmRate = 0.05;
const SETTLING = 50;

const plantOf = designedOnce(model => linearPlant(model));
const healthy = (model, seed, steps) =>
  collect(closedLoop(plantOf(model), identity, { seed, steps: SETTLING + steps })).slice(SETTLING);

const fitted = designedOnce(model => {
  const columns = model.C.map((_, i) => `sensor ${i}`);
  return fitMonitor({ columns, rows: healthy(model, -1, 2000).map(({ y }) => y) }, { falseAlarmRate });
});

const tested = {
  cases: gaussianModels({ inputs: 0 }),
  operator: model => monitor(fitted(model)),
  frames: (model, run) => healthy(model, run, 60),
};

testProperties('monitor', {
  ...falseAlarmProperties(tested, { falseAlarmRate, numRuns: runs(12) }),
  ...operatorProperties(tested, { numRuns: runs(4) }),
});
