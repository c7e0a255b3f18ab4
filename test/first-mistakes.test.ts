import {
  builtInScenario,
  designShapedWatermark,
  fitMonitor,
  incidents,
  kalmanFilter,
  monitor,
  quadrupleTank,
  simulate,
} from 'residua';
import { of } from 'rxjs';
import { expect, test } from 'vitest';

const tank = quadrupleTank();
const scenario = builtInScenario('drained-tank');
const misspelt = { type: 'linearPlant', model: { time: 'cont', A: 1, C: 1 } };

test.each([
  ['model is a plant: give its model, as in plant.model.', () => kalmanFilter(tank)],
  ['incidents was given a stream: call it first', () => of({ alarm: true }).pipe(incidents)],
  ['is a promise that was not awaited', () => fitMonitor(Promise.resolve({}))],
  ['not a residua monitor model but "model.json": give the object itself', () => monitor('model.json')],
  ['The design is missing: give', () => designShapedWatermark(tank.model, undefined, { extraCost: 1 })],
  ['scenario.version is "1": it must be 1.', () => simulate({ ...scenario, version: '1' })],
  ['time is "cont": it must be "discrete" or "continuous".', () => simulate({ ...scenario, plant: misspelt })],
])('a common slip is told as: %s', (message, slip) => {
  expect(slip).toThrow(message);
});
