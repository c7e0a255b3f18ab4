import type { Scenario, ScenarioColumns, ScenarioPart } from '../format/scenario.js';

function tankLoop(dynamics: string): Omit<Scenario, 'title'> {
  const signals = (unit: string, ...names: string[]): ScenarioColumns['outputs'] => names.map(name => ({ name, unit }));
  return {
    format: 'residua-scenario',
    version: 1,
    plant: { type: 'quadrupleTank', dynamics },
    estimator: { type: 'zonotopicKalmanFilter', initial: { center: [0, 0, 0, 0], generators: 0.1 }, steady: true },
    controller: { type: 'designLqz', Q: 10, R: 1 },
    steps: 1000,
    columns: {
      outputs: signals('V', 'level sensor 1', 'level sensor 2'),
      inputs: signals('V', 'pump 1', 'pump 2'),
      states: signals('cm', 'tank 1 level', 'tank 2 level', 'tank 3 level', 'tank 4 level'),
    },
  };
}

const shapedTest = (): ScenarioPart => ({
  type: 'replayDetector',
  name: 'watermark test',
  falseAlarmRate: 1e-6,
  echo: false,
});

export function drainedTank(): Scenario {
  return {
    ...tankLoop('nonlinear'),
    title: 'A tank is drained under a replay',
    description: 'From 700 s an attacker plays back healthy level readings and turns the pumps off.',
    watermark: { type: 'shapedWatermark', extraCost: 0.24, boost: 4 },
    attackers: [
      { type: 'replayAttack', record: [300, 500], from: 700 },
      { type: 'biasAttack', on: 'command', bias: -10, from: 700 },
    ],
    detectors: [{ type: 'setMembership', name: 'passive test' }, shapedTest()],
  };
}

export function tankReplay(): Scenario {
  const growths = [1.05, 1.1, 1.2, 1.3, 1.4, 1.5];
  const budgets = { 'watermark.extraCost': [0.03, 0.1, 0.21, 0.5, 1, 2] };
  const shaped = { watermark: { type: 'shapedWatermark', extraCost: 0.24 }, 'detectors[1]': shapedTest() };
  return {
    ...tankLoop('published'),
    title: 'The zonotopic watermark against a replay',
    description: 'The study of Trapiello and Puig (2022): steps 300 to 500 are replayed from step 700.',
    watermark: { type: 'zonotopicWatermark', M: 1.05 },
    attackers: [{ type: 'replayAttack', record: [300, 500], from: 700, to: 900 }],
    detectors: [
      { type: 'setMembership', name: 'residual set test' },
      { type: 'zonotopicReplayDetector', name: 'watermark test', echo: false },
    ],
    steps: 900,
    study: {
      runs: 50,
      variants: [
        { name: 'zonotopic, M = m I', sweep: { 'watermark.M': growths } },
        {
          name: 'zonotopic, M = diag(m, 0.5)',
          sweep: {
            'watermark.M': growths.map(m => [
              [m, 0],
              [0, 0.5],
            ]),
          },
        },
        { name: 'shaped', set: shaped, sweep: budgets },
        { name: 'shaped, with boost 4', set: { ...shaped, 'watermark.boost': 4 }, sweep: budgets },
      ],
    },
  };
}
