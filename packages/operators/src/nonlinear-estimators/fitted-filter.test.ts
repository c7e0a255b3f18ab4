import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { closedLoop, extendedKalmanFilter, kalmanFilter, nonlinearPlant, unscentedKalmanFilter } from 'residua';
import { gaussianModels } from 'residua/testing';
import { describe, expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { expectClose, expectMean } from '../../../../test/support/matrices.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { runs } from '../../../../test/support/runs.js';

const FIELDS = ['prediction', 'estimate', 'covariance', 'residual', 'residualCovariance'];
const times = (M, x) => M.map(row => row.reduce((sum, entry, j) => sum + entry * x[j], 0));
const gapsAsZero = field => field.flat().map(entry => (Number.isNaN(entry) ? 0 : entry));

const curved = {
  advance: ([a, b]) => [a + 0.1 * b, b - Math.sin(a)],
  output: ([a, b]) => [Math.hypot(a, 2), a * b],
  W: [
    [0.02, 0.01],
    [0.01, 0.03],
  ],
  V: [
    [0.1, 0.02],
    [0.02, 0.2],
  ],
};
const jacobians = {
  advanceJacobian: ([a]) => [
    [1, 0.1],
    [-Math.cos(a), 1],
  ],
  outputJacobian: ([a, b]) => [
    [a / Math.hypot(a, 2), 0],
    [b, a],
  ],
};
const initial = {
  mean: [1, -0.5],
  covariance: [
    [0.5, 0],
    [0, 0.3],
  ],
};
const readings = [
  [2.3, -1],
  [2.1, null],
  [null, null],
  [2, -0.4],
  [2.2, 0.3],
  [2, 1],
].map(y => ({ y }));

describe.each([
  ['extendedKalmanFilter', extendedKalmanFilter],
  ['unscentedKalmanFilter', unscentedKalmanFilter],
])('%s', (name, filter) => {
  testOperatorContract(name, () => filter(curved, { initial }), readings);

  test('equals kalmanFilter on a linear model, with readings missing', () => {
    const cases = gaussianModels({ stability: 'any' }).chain(model => {
      const vector = (length, entry) => fc.array(entry, { minLength: length, maxLength: length });
      const entry = fc.integer({ min: -9, max: 9 });
      const frame = fc.record({ y: vector(model.C.length, fc.option(entry)), u: vector(model.B[0].length, entry) });
      return fc.tuple(fc.constant(model), vector(model.A.length, entry), fc.constantFrom(0, 1, 100), vector(12, frame));
    });
    fc.assert(
      fc.property(cases, ([model, mean, covariance, frames]) => {
        const advance = (x, u) => times(model.A, x).map((entry, i) => entry + times(model.B, u)[i]);
        const options = { initial: { mean, covariance } };
        const found = through(filter({ ...model, advance, output: x => times(model.C, x) }, options), frames);
        through(kalmanFilter(model, options), frames).forEach((kalman, k) => {
          for (const field of FIELDS) expectClose(gapsAsZero(found[k][field]), gapsAsZero(kalman[field]), 1e-7);
          expect(found[k].residual.map(Number.isNaN)).toEqual(kalman.residual.map(Number.isNaN));
        });
      }),
      { numRuns: runs(25) },
    );
  });

  test('keeps a very precise sensor’s variance beside a vague prior', () => {
    const model = { advance: x => x, output: x => x, W: 0, V: 1e-9 };
    const [{ covariance }] = through(filter(model, { initial: { mean: [0], covariance: 1e8 } }), [{ y: [1] }]);
    expect(covariance[0][0] / 1e-9).toBeCloseTo(1, 6);
  });

  test('has residuals of the size that it predicts, on a pendulum swinging widely', () => {
    const system = {
      derivative: ([a, b]) => [b, -9.8 * Math.sin(a)],
      output: ([a]) => [Math.sin(a)],
      W: 1e-5,
      V: 1e-3,
    };
    const plant = nonlinearPlant(system, {
      operatingPoint: { state: [0, 0] },
      initial: [2, 0],
      period: 50,
      substeps: 1,
    });
    const estimator = filter({ ...plant, ...plant.model }, { initial: { mean: [2, 0], covariance: 1e-3 } });
    const frames = collect(closedLoop(plant, estimator, { steps: 3000 }));
    expectMean(
      frames.map(frame => frame.residual[0] ** 2 / frame.residualCovariance[0][0]),
      1,
    );
  });

  test('names what is wrong with a model', () => {
    const run = model => () => through(filter({ ...curved, ...model }, { initial }), readings);
    expect(() => filter(curved, {})).toThrow(/initial needs a mean and a covariance/);
    expect(() => filter({ ...curved, advance: undefined }, { initial })).toThrow(/advance is missing/);
    expect(() => filter({ ...curved, V: [[1]] }, { initial })).toThrow(/V is 1×1 but it must be 2×2/);
    expect(run({ advance: () => [1] })).toThrow(/step 0: advance gave a list of 1: it must give a list of 2/);
    expect(run({ advance: ([a], u) => [a, u[0]] })).toThrow(/advance gave missing as entry 1 at the state \[1, -0.5\]/);
  });
});

test('central differences give what the stated Jacobians do', () => {
  const [numeric, exact] = [curved, { ...curved, ...jacobians }].map(model =>
    through(extendedKalmanFilter(model, { initial }), readings).at(-1),
  );
  for (const field of FIELDS) expectClose(numeric[field], exact[field], 1e-8);
  const wrong = extendedKalmanFilter({ ...curved, outputJacobian: () => [[1, 0], [1]] }, { initial });
  expect(() => through(wrong, readings)).toThrow(/Row 1 of outputJacobian gave a list of 1/);
});

/** The textbook scaled unscented transform of two states, with an upper triangular root. */
function transform(f, mean, P, { alpha, beta, kappa }) {
  const spread = alpha ** 2 * (2 + kappa);
  const last = Math.sqrt(P.get(1, 1));
  const roots = [
    [Math.sqrt(P.get(0, 0) - (P.get(0, 1) / last) ** 2), 0],
    [P.get(0, 1) / last, last],
  ];
  const offsets = [
    [0, 0],
    ...roots.flatMap(root => [1, -1].map(sign => root.map(entry => sign * Math.sqrt(spread) * entry))),
  ];
  const weights = offsets.map((_, i) => (i === 0 ? 1 - 2 / spread : 1 / (2 * spread)));
  const images = new Matrix(offsets.map(offset => f(mean.map((entry, i) => entry + offset[i]))));
  const value = Matrix.rowVector(weights).mmul(images).getRow(0);
  const weighted = images
    .clone()
    .subRowVector(value)
    .mulColumnVector(weights.with(0, weights[0] + 1 - alpha ** 2 + beta));
  return {
    value,
    covariance: weighted.transpose().mmul(images.subRowVector(value)),
    cross: new Matrix(offsets).transpose().mmul(weighted),
  };
}

test.each([
  { alpha: 1, beta: 2, kappa: 0 },
  { alpha: 0.01, beta: 2, kappa: 0 },
  { alpha: 1, beta: 0, kappa: 1 },
  { alpha: 1, beta: 2, kappa: -1 },
])('the factored unscented filter is the textbook one for %j', settings => {
  const complete = readings.filter(({ y }) => !y.includes(null));
  let [mean, P] = [initial.mean, new Matrix(initial.covariance)];
  for (const frame of through(unscentedKalmanFilter(curved, { initial, ...settings }), complete)) {
    const moved = transform(curved.advance, mean, P, settings);
    const seen = transform(curved.output, moved.value, moved.covariance.add(curved.W), settings);
    const gain = seen.cross.mmul(inverse(seen.covariance.add(curved.V)));
    mean = gain
      .mmul(Matrix.columnVector(frame.y).subColumnVector(seen.value))
      .addColumnVector(moved.value)
      .getColumn(0);
    P = moved.covariance.sub(gain.mmul(seen.cross.transpose()));
    expectClose([frame.estimate, frame.covariance, frame.residualCovariance], [mean, P, seen.covariance]);
  }
});

test('settings that could make a variance negative are refused', () => {
  expect(() => unscentedKalmanFilter(curved, { initial, beta: 0, kappa: -1 })).toThrow(/kappa is -1/);
});
