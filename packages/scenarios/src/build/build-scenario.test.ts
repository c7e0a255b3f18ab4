import * as residua from 'residua';
import { buildScenario, builtInScenario, closedLoop, judge, lift, simulate } from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { collect } from '../../../../test/support/collect.js';
import { expectClose } from '../../../../test/support/matrices.js';
import cart from '../format/fixtures/scenario-v1.json' with { type: 'json' };
import { withParameters } from '../format/with-parameters.js';
import { builtInParts } from '../parts/index.js';

test('a scenario of format version 1 gives the frames of the same graph composed by hand', () => {
  const model = {
    ...residua.discretise(
      {
        A: [
          [0, 1],
          [0, -0.5],
        ],
        B: [[0], [1]],
        W: 0.001,
      },
      0.1,
    ),
    C: 1,
    V: 0.001,
  };
  const design = residua.designLqg(model, { Q: 10, R: 1 });
  const byHand = pipe(
    residua.biasAttack({ bias: 0.4, channels: [0], from: 200 }),
    residua.kalmanFilter(model, { initial: { mean: [0, 0], covariance: 1 } }),
    residua.stateFeedback(design.K, { setPoint: residua.setPoint(model, [2, 0]), limits: { min: -5, max: 5 } }),
    residua.whiteWatermark(residua.designWhiteWatermark(model, design, { extraCost: 0.01 })),
    residua.chiSquare({ falseAlarmRate: 1e-6 }),
    residua.mewma({ runLength: 1e6 }),
    residua.biasAttack({ on: 'command', bias: 0.5, from: 250 }),
  );
  const frames = collect(closedLoop(residua.linearPlant(model, { period: 100 }), byHand, { seed: 7, steps: 300 }));
  expect(collect(simulate(withParameters(cart, { 'detectors[0].name': null })))).toEqual(frames);
  expect(collect(simulate(cart))[200].verdicts[0]).toEqual({
    ...frames[200].verdicts[0],
    detector: 'sudden',
    alarm: true,
  });
});

const falseAlarmRate = 0.01;
const tank = withParameters(builtInScenario('tank-replay'), {
  steps: 30,
  attackers: [],
  watermark: null,
  detectors: [{ type: 'chiSquare', falseAlarmRate }],
});
const line = withParameters(builtInScenario('production-line'), { steps: 30 });
const belief = { initial: { mean: [0, 0, 0, 0], covariance: 0.01 } };
const shaped = { watermark: { type: 'shapedWatermark', extraCost: 0.2, correlation: 0.6 } };

/** The options that each part needs, and what it needs around it. */
const NEEDS = {
  linearPlant: [{ model: residua.quadrupleTank().model }],
  invertedPendulum: [{}, { estimator: null, controller: { type: 'designLqg', Q: 1, R: 1 }, columns: null }],
  productionLine: [{}, {}, line],
  extendedKalmanFilter: [belief, { 'plant.dynamics': 'nonlinear' }],
  unscentedKalmanFilter: [belief],
  zonotopicKalmanFilter: [tank.estimator],
  designLqg: [{ Q: 1, R: 1 }],
  designMlqg: [{ Q: 1, R: 1 }],
  designLqz: [{ Q: 1, R: 1 }],
  stateFeedback: [
    {
      K: [
        [1, 0, 0, 0],
        [0, 1, 0, 0],
      ],
    },
  ],
  shapedWatermark: [shaped.watermark],
  whiteWatermark: [{ extraCost: 0.2 }],
  zonotopicWatermark: [{ M: 1.05 }],
  biasAttack: [{ bias: 1 }],
  rampAttack: [{ slope: 0.1 }],
  scaleAttack: [{ factor: 2 }],
  noiseAttack: [{ deviation: 1 }],
  delayAttack: [{ steps: 2 }],
  replayAttack: [{ record: [0, 10], from: 20 }],
  stealthyAttack: [{ against: 'chiSquare', from: 25 }],
  covertAttack: [{ input: [1, 0] }],
  chiSquare: [{ falseAlarmRate }],
  windowedChiSquare: [{ falseAlarmRate, window: 5 }],
  tooQuiet: [{ falseAlarmRate, window: 5 }],
  cusum: [{ falseAlarmRate }],
  mewma: [{ falseAlarmRate }],
  momentDetector: [{ falseAlarmRate, simulate: 2000 }],
  replayDetector: [{ falseAlarmRate }, shaped],
  zonotopicReplayDetector: [{}, { watermark: { type: 'zonotopicWatermark', M: 1.05 } }],
  localise: [{ falseAlarmRate }, { estimator: { type: 'kalmanFilter', steady: true } }],
  glhad: [{ falseAlarmRate }, {}, line],
  inStageT2: [{ falseAlarmRate }, {}, line],
  stageLikelihood: [{ falseAlarmRate }, {}, line],
  vote: [{ atLeast: 'all' }],
  persist: [{ atLeast: 2 }],
  inParallel: [
    { branches: { own: { estimator: { type: 'kalmanFilter' }, detectors: [{ type: 'chiSquare', falseAlarmRate }] } } },
  ],
};
const PLACES = { plants: 'plant', estimators: 'estimator', controllers: 'controller', watermarks: 'watermark' };

test.each(Object.entries(builtInParts()).flatMap(([kind, parts]) => Object.keys(parts).map(type => [type, kind])))(
  '%s runs from a scenario, and its figures can be worked out',
  (type, kind) => {
    const [options = {}, around = {}, base = tank] = NEEDS[type] ?? [];
    const part = { ...options, type };
    const placed = kind in PLACES ? { [PLACES[kind]]: part } : { [kind]: [...(base === tank ? base[kind] : []), part] };
    const scenario = withParameters(base, { ...around, ...placed });
    const last = collect(simulate(scenario)).at(-1);
    expect(last).toMatchObject({
      k: 29,
      truth: { attacked: kind === 'attackers' },
      score: type === 'dropAttack' ? null : expect.any(Number),
    });
    expect(
      Object.values(
        buildScenario(scenario)
          .figures()
          .flatMap(({ figures }) => Object.values(figures)),
      ).flat(2),
    ).not.toContain(Number.NaN);
  },
);

test('the figures are those of the design functions', () => {
  const figures = Object.fromEntries(
    buildScenario(tank)
      .figures()
      .map(({ part, figures }) => [part, figures]),
  );
  expectClose([figures.designLqz['cost over sets'], figures.chiSquare.limit], [0.927791078698, -2 * Math.log(0.01)]);
});

const parts = {
  detectors: {
    above: {
      options: { level: { type: 'number' } },
      required: ['level'],
      build: ({ level }) => lift({ init: () => null, step: (_, frame) => judge(frame, 'above', frame.y[0] / level) }),
    },
  },
};

test("a user's own part can be named, and its options are checked", () => {
  const run = detector => collect(simulate(withParameters(cart, { detectors: [detector] }), { parts })).at(-1);
  const last = run({ type: 'above', level: 4, name: 'too far' });
  expect(last.verdicts).toMatchObject([{ detector: 'too far', score: last.y[0] / 4 }]);
  expect(() => run({ type: 'above', levl: 4 })).toThrow(
    'scenario.detectors[0]: above has no option "levl". The nearest is "level".',
  );
  expect(() => run({ type: 'abov' })).toThrow('The nearest is "above".');
  expect(() => simulate(cart, { parts: { detectors: { chiSquare: parts.detectors.above } } })).toThrow(
    'the name of a built-in part',
  );
});

test('the learnt monitor names a biased output, and leaves the residual to the estimator', () => {
  const attackers = [{ type: 'biasAttack', channels: [1], bias: 2, from: 200 }];
  const run = detectors => collect(simulate({ ...cart, attackers, detectors, steps: 201 }));
  const frames = run([{ type: 'monitor', simulate: 2000 }]);
  expect(frames[200].verdicts).toMatchObject([{ detector: 'monitor', alarm: true }]);
  expect(frames[200].suspects[0]).toBe(1);
  expect(frames.map(({ residual }) => residual)).toEqual(run([]).map(({ residual }) => residual));
});

test('a loop that diverges stops with the step and the cause', () => {
  const unstable = {
    format: 'residua-scenario',
    version: 1,
    plant: { type: 'linearPlant', model: { A: 2, C: 1, W: 0, V: 1 }, initial: [0.125] },
  };
  expect(() => collect(simulate(unstable))).toThrow('step 42: state 0 has run away to 1.1e+12: the loop is unstable.');
});

test('a scenario with no detector gives frames that say nothing was judged', () => {
  const [frame] = collect(simulate({ ...builtInScenario('drained-tank'), detectors: [], steps: 1 }));
  expect(frame).toMatchObject({ score: null, alarm: false, suspects: [], verdicts: [] });
});
