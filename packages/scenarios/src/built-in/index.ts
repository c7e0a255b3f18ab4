import { describe, nearestName, ResiduaError } from '@residua/core';
import type { Scenario } from '../format/scenario.js';
import { drainedTank, tankReplay } from './tank-scenarios.js';

function uncertainPendulum(): Scenario {
  return {
    format: 'residua-scenario',
    version: 1,
    title: 'False alarms on an uncertain pendulum',
    description:
      'The study of Renganathan, Gravell, Ruths and Summers: heavy-tailed and multiplicative noise, with both limits set for 5%. A bias is added from step 1,800.',
    plant: { type: 'invertedPendulum', variance: 0.06 },
    estimator: { type: 'fixedGainFilter' },
    controller: { type: 'designMlqg', Q: 1, R: 1 },
    attackers: [{ type: 'biasAttack', bias: 12, from: 1800 }],
    detectors: [
      { type: 'chiSquare', name: 'chi-square limit', falseAlarmRate: 0.05 },
      { type: 'momentDetector', name: 'moment limit', falseAlarmRate: 0.05, simulate: 200_000 },
    ],
    steps: 2000,
    columns: { outputs: ['angle sensor'], inputs: ['torque'], states: ['angle', 'angular rate'] },
    study: {
      runs: 100,
      variants: [
        { name: 'LQG', set: { 'controller.type': 'designLqg' }, sweep: { 'plant.variance': [0.02, 0.04, 0.06] } },
        { name: 'MLQG', sweep: { 'plant.variance': [0.02, 0.04, 0.06, 0.15, 0.2, 0.25, 0.3] } },
      ],
    },
  };
}

function productionLine(): Scenario {
  return {
    format: 'residua-scenario',
    version: 1,
    title: 'An attacked stage of a production line',
    description:
      "The study of Kokhahi and Li: one stage's sensors are biased from part 100, with one false alarm in 200 parts.",
    plant: { type: 'productionLine', attacks: [{ stage: 2, snr: 2.2, from: 100 }] },
    detectors: ['inStageT2', 'glhad', 'stageLikelihood'].map(type => ({ type, runLength: 200 })),
    steps: 200,
    study: {
      runs: 50,
      variants: [{ name: 'published line', set: { steps: 1500, 'plant.attacks[0].from': 50 } }],
      sweep: { 'plant.attacks[0].stage': [0, 1, 2, 3], 'plant.attacks[0].snr': [0.6, 1, 1.4, 2.2, 3, 4] },
    },
  };
}

const BUILT_IN: Readonly<Record<string, () => Scenario>> = {
  'drained-tank': drainedTank,
  'tank-replay': tankReplay,
  'uncertain-pendulum': uncertainPendulum,
  'production-line': productionLine,
};

export function builtInScenarioNames(): string[] {
  return Object.keys(BUILT_IN);
}

/** A fresh copy of `drained-tank`, or of a published study: `tank-replay`, `uncertain-pendulum` or `production-line`. */
export function builtInScenario(name: string): Scenario {
  if (Object.hasOwn(BUILT_IN, name)) return BUILT_IN[name]();
  const nearest = nearestName(String(name), builtInScenarioNames());
  throw new ResiduaError(
    'INVALID_SCENARIO',
    `There is no built-in scenario ${describe(name)}. The nearest is "${nearest}".`,
  );
}
