import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import * as residua from 'residua';
import { chiSquare, closedLoop, designLqg, kalmanFilter, lift, linearPlant, Zonotope } from 'residua';
import { gaussianModels } from 'residua/testing';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { expectClose, expectMean } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { identifyModel } from './identify-model.js';

const plant = {
  A: [
    [0.9, 0.3],
    [-0.3, 0.8],
  ],
  B: [[1], [0.5]],
  C: [
    [100, 0],
    [0.01, 0.02],
  ],
  W: 0.04,
  V: [
    [400, 0],
    [0, 1e-5],
  ],
};

/** Adds white noise to the command. */
const probe = inputs =>
  lift({
    init: context => context.random('probe'),
    step: (random, { command = Array(inputs).fill(0) }) => ({
      command: command.map(entry => entry + random.gaussian()),
    }),
  });
const record = (model, pipeline, steps, seed = 1) =>
  collect(closedLoop(linearPlant(model), pipeline, { seed, steps })).map(({ y, u }) => ({ y, u }));
const centred = (log, { mean }) =>
  log.map(({ y, u }) => ({ y: y.map((entry, i) => entry - mean.y[i]), u: u.map((entry, i) => entry - mean.u[i]) }));
const meanOf = values => values.reduce((a, b) => a + b) / values.length;

/** `C Aᵏ B`, which does not depend on the choice of states. */
function impulseResponse({ A, B, C }, output) {
  return Array.from({ length: 4 }, (_, k) =>
    new Matrix(C).mmul(new Matrix(A).mpow(k)).mmul(new Matrix(B)).get(output, 0),
  );
}

/** The mean energy of the model's residuals, by the true residual covariance: the number of outputs if it is perfect. */
function energy(model, log, truth) {
  const [{ residualCovariance }] = through(kalmanFilter(truth, { steady: true }), log.slice(0, 1));
  const residuals = through(kalmanFilter(model), log)
    .slice(50)
    .map(({ residual }) => ({ residual, residualCovariance }));
  return meanOf(through(chiSquare({ falseAlarmRate: 0.01 }), residuals).map(frame => frame.statistic));
}

const feedback = model => pipe(kalmanFilter(model), residua.stateFeedback(designLqg(model, { Q: 1, R: 1 }).K));
const unstable = {
  ...plant,
  A: [
    [1.05, 0.3],
    [0, 0.7],
  ],
};

test.each([
  ['an open loop', plant, probe(1)],
  ['an unstable plant under feedback', unstable, pipe(feedback(unstable), probe(1))],
])('it finds the order, and the impulse response without bias, from %s in unlike units', (_, truth, pipeline) => {
  const models = Array.from({ length: 10 }, (_, seed) => identifyModel(record(truth, pipeline, 2500, seed)));
  expect(models.map(model => model.A.length)).toEqual(Array(10).fill(2));
  for (const output of [0, 1]) {
    const responses = models.map(model => impulseResponse(model, output));
    for (const [k, entry] of impulseResponse(truth, output).entries())
      expectMean(
        responses.map(found => found[k]),
        entry,
      );
  }
});

test('on new frames it predicts within 5% as well as the true model, on random plants', () => {
  fc.assert(
    fc.property(gaussianModels({ states: { max: 3 }, inputs: 1 }), fc.nat(), (truth, seed) => {
      const model = identifyModel(record(truth, probe(1), 4000, seed));
      const fresh = record(truth, probe(1), 2000, seed + 1);
      expect(energy(model, centred(fresh, model), truth)).toBeLessThan(1.05 * energy(truth, fresh, truth));
    }),
    // The example's smallest predictor has one state, on which independent noises lose 7%.
    {
      numRuns: runs(6),
      examples: [
        [
          {
            A: [
              [0, 1],
              [0, 0],
            ],
            B: [[1], [0]],
            C: [[1, 1]],
            W: 1,
            V: 1,
          },
          0,
        ],
      ],
    },
  );
});

test('its covariances deliver the false-alarm rate, and its bounds hold, on new frames with an offset and gaps', () => {
  const offset = ({ y, u }, k) => ({ y: [k % 500 === 499 ? null : y[0] + 5000, y[1] - 3], u: [u[0] + 7] });
  const model = JSON.parse(JSON.stringify(identifyModel(record(plant, probe(1), 10_000).map(offset))));
  const fresh = centred(
    record(plant, probe(1), 20_000, 2).map(({ y, u }) => offset({ y, u }, 0)),
    model,
  );
  const rate = graph => meanOf(through(graph, fresh).map(frame => Number(frame.alarm)));

  // Five standard errors are 0.008 for the count, and 0.008 more for a covariance learnt from 10,000 frames.
  expect(Math.abs(rate(pipe(kalmanFilter(model), chiSquare({ falseAlarmRate: 0.05 }))) - 0.05)).toBeLessThan(0.011);
  expect(
    rate(pipe(residua.zonotopicKalmanFilter(model, { initial: Zonotope.box([0, 0], 10) }), residua.setMembership())),
  ).toBe(0);
});

test('a log with no inputs gives a model with none', () => {
  const model = identifyModel(record({ A: 0.8, C: 1, W: 1, V: 1 }, pipe(), 20_000).map(({ y }) => ({ y })));
  expect(model.B).toEqual([[]]);
  expectClose([model.A, model.V, model.W[0][0] * model.C[0][0] ** 2], [0.8, 1, 1], 0.15);
});

const log = record(plant, probe(1), 500);

test.each([
  ['pure feedback', record(plant, feedback(plant), 2000).slice(100), /u\[0\] follows from the rest of the log/],
  ['a constant input', log.map(({ y }) => ({ y, u: [0.1] })), /u\[0\] never changes/],
  ['too few frames', log.slice(0, 30), /it needs at least 60/],
  ['a ragged frame', log.with(7, { y: [1], u: [1] }), /frame 7: y is a list of 1/],
  ['no frames', [], /needs frames with readings/],
])('a log with %s is refused by its cause', (_, frames, message) => {
  expect(() => identifyModel(frames)).toThrow(message);
});
