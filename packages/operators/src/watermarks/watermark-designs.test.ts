import {
  closedLoop,
  designLqg,
  designLqz,
  designShapedWatermark,
  designWhiteWatermark,
  designZonotopicWatermark,
  kalmanFilter,
  linearPlant,
  quadrupleTank,
  shapedWatermark,
  stateFeedback,
} from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/quadruple-tank.json' with { type: 'json' };
import { collect } from '../../../../test/support/collect.js';

const { model } = quadrupleTank();
const lqz = designLqz(model, reference.weights);
const mean = values => values.reduce((sum, value) => sum + value, 0) / values.length;

test.each(['published', 'physical'])("the paper's watermark on the %s tank matches the reference", name => {
  const { model, computed } = reference[name];
  const design = designZonotopicWatermark(model, designLqz(model, reference.weights), { M: reference.M });
  const { G, errorRadius, performanceLoss, minimalSignalSetHalfWidths } = computed.watermark;
  expect(design.G).toEqual(G.map(row => row.map(entry => expect.closeTo(entry, 7))));
  expect([design.errorRadius, design.performanceLoss]).toEqual(
    [errorRadius, performanceLoss].map(x => expect.closeTo(x, 7)),
  );
  design.signalSet.halfWidths().forEach((width, i) => {
    expect(width / minimalSignalSetHalfWidths[i]).toBeGreaterThanOrEqual(1);
    expect(width / minimalSignalSetHalfWidths[i]).toBeLessThan(1.002);
  });
});

test("it matches the paper's printed radius and loss as closely as the reference does", () => {
  const design = designZonotopicWatermark(model, lqz, { M: 1.05 });
  for (const [name, printed] of Object.entries(reference.printed.watermark)) {
    const gap = Math.abs(reference.published.computed.watermark[name] - printed);
    expect(Math.abs(design[name] - printed)).toBeLessThan(gap + 1e-6);
  }
});

test('an M that cannot reveal a replay is refused by name', () => {
  expect(() => designZonotopicWatermark(model, lqz, { M: 1 })).toThrow(/M cannot reveal.*no eigenvalue outside/);
  const M = [
    [1.1, 0],
    [0, 1],
  ];
  expect(() => designZonotopicWatermark(model, lqz, { M })).toThrow(/M cannot reveal.*mode 1 lies on the unit circle/);
  const oneSensor = { ...model, C: [model.C[0]], F: 0.03 };
  const design = designLqz(oneSensor, reference.weights);
  expect(() => designZonotopicWatermark(oneSensor, design, { M: 1.05 })).toThrow(/mode 1.05 is undetectable/);
});

test('an unstable error matrix, half a design and an empty budget are refused by name', () => {
  const blind = { ...lqz, L: lqz.L.map(row => row.map(entry => -entry)) };
  expect(() => designZonotopicWatermark(model, blind, { M: 1.05 })).toThrow(/error matrix A − L C has spectral radius/);
  expect(() => designShapedWatermark(model, blind, { extraCost: 1 })).toThrow(/error matrix A − L C/);
  expect(() => designShapedWatermark(model, { K: lqz.K, L: lqz.L }, { extraCost: 1 })).toThrow(/with no Q/);
  expect(() => designWhiteWatermark(model, lqz, { extraCost: 0 })).toThrow(/extraCost is 0/);
  expect(() => designShapedWatermark(model, lqz, { extraCost: 1, correlation: 1 })).toThrow(/correlation is 1/);
});

test('a loop that a replay already upsets, and an input that no sensor sees, are told so', () => {
  const unstable = { A: 2, B: 1, C: 1, W: 1, V: 1 };
  const design = plant => designShapedWatermark(plant, designLqg(plant, { Q: 1, R: 1 }), { extraCost: 1 });
  expect(() => design(unstable)).toThrow(/no watermark is needed/);
  expect(() => design({ A: 0.5, B: [[1], [0]], C: [[0, 1]], W: 1, V: 1 })).toThrow(/shows in the readings/);
});

test('for one state the spread has its closed form', () => {
  const plant = { A: 0.9, B: 2, C: 3, W: 1, V: 1 };
  const lqg = designLqg(plant, { Q: 1, R: 1 });
  const { shape, replaySpread } = designShapedWatermark(plant, lqg, { extraCost: 0.5, correlation: 0.4 });
  const a = 0.9 - 2 * lqg.K[0][0] - 3 * lqg.L[0][0];
  expect(replaySpread[0][0]).toBeCloseTo(((6 * shape[0][0]) ** 2 * (1 + 0.4 * a)) / (1 - 0.4 * a) / (1 - a * a), 9);
});

test('no other direction of the same cost is louder than the shaped one', () => {
  const { shape, replayDynamics } = designShapedWatermark(model, lqz, { extraCost: 0.24, correlation: 0.6 });
  const apply = (M, x) => M.map(row => row.reduce((sum, entry, i) => sum + entry * x[i], 0));
  const form = (x, M, y) => apply([x], apply(M, y))[0];
  const [[a, b], [, c]] = lqz.residualCovariation;
  const precision = [
    [c, -b],
    [-b, a],
  ];
  // tr(Σ⁻¹U) by brute force, from the impulse response and the signal's autocorrelation.
  const loudness = d => {
    const states = [apply(model.B, d)];
    while (states.length < 200) states.push(apply(replayDynamics, states.at(-1)));
    const h = states.map(state => apply(model.C, state));
    let sum = 0;
    for (let i = 0; i < 200; i++) {
      for (let j = i; j < Math.min(200, i + 30); j++)
        sum += (i === j ? 1 : 2) * 0.6 ** (j - i) * form(h[i], precision, h[j]);
    }
    return sum / form(d, lqz.inputWeight, d);
  };
  const best = Math.atan2(shape[1][0], shape[0][0]);
  for (const turn of [-1, -0.3, -0.02, 0.02, 0.3, 1]) {
    expect(loudness([Math.cos(best + turn), Math.sin(best + turn)])).toBeLessThan(loudness(shape.flat()));
  }
});

const detuned = { ...lqz, K: lqz.K.map(row => row.map(entry => entry / 4)) };
test.each([
  ['shaped', lqz, designShapedWatermark, {}],
  ['shaped, with a gain that is not optimal,', detuned, designShapedWatermark, { correlation: 0.8 }],
  ['white', lqz, designWhiteWatermark, {}],
  ['Gaussian', lqz, designWhiteWatermark, { signal: 'gaussian' }],
])('a %s watermark costs its budget, within four standard errors', (_name, loop, design, more) => {
  // Without noise, the whole cost is the watermark's.
  const quiet = linearPlant({ A: model.A, B: model.B, C: model.C });
  const watermark = shapedWatermark(design(model, loop, { extraCost: 0.24, ...more }));
  const defence = pipe(kalmanFilter(model, { steady: true }), stateFeedback(loop.K), watermark);
  const costs = collect(closedLoop(quiet, defence, { steps: 10_000 })).map(
    ({ truth, command }) => 10 * Math.hypot(...truth.state) ** 2 + Math.hypot(...command) ** 2,
  );
  const batches = Array.from({ length: 25 }, (_, i) => mean(costs.slice(400 * i, 400 * (i + 1))));
  const error = Math.sqrt(mean(batches.map(batch => (batch - mean(costs)) ** 2)) / 24);
  expect(Math.abs(mean(costs) - 0.08)).toBeLessThan(4 * error);
  expect(error).toBeLessThan(0.004);
});
