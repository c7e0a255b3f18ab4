import fc from 'fast-check';
import { chiSquare, kalmanFilter, setMembership, zonotopicKalmanFilter } from 'residua';
import {
  assertAll,
  detectorProperties,
  estimatorProperties,
  multiplicativeModels,
  operatorProperties,
  setDetectorProperties,
  setEstimatorProperties,
} from 'residua/testing';
import { delay, filter, map, pipe, scan } from 'rxjs';
import { expect, test } from 'vitest';

const altered = change => (model, options) =>
  pipe(
    kalmanFilter(model, options),
    map(frame => ({ ...frame, ...change(frame) })),
  );
const scaledCovariance = factor =>
  altered(({ covariance }) => ({ covariance: covariance.map(row => row.map(entry => entry * factor)) }));
const problemOf = async property => (await property.check()).failure?.problem;
const few = { numRuns: 12 };

test('a failure says what broke, at which step and by how much, with the seed and a call to paste', async () => {
  const make = altered(({ k, covariance }) =>
    k === 2 ? { covariance: covariance.map(row => row.map(entry => entry / 2)) } : {},
  );
  const error = await estimatorProperties(make, { seed: 7, states: 1 })
    .exactCovariance.assert()
    .catch(thrown => thrown);
  expect(error.code).toBe('PROPERTY_FAILED');
  expect(error.message.replace(/seed: \d+,\n/, 'seed: 0,\n').replace(/case \d+, and shrunk \d+/, '…')).toBe(
    `Property failed: the covariance is exactly that of the error, as a linear filter's must be
At step 2, covariance[0][0] is 0.25, but that of the error is really 0.5.
Found with { seed: 7, numRuns: ${fc.readConfigureGlobal().numRuns} } at … times. To run it again:

await properties.exactCovariance.replay({
  model: { A: [[0]], B: [[1]], C: [[1]], W: [[1]], V: [[1]] },
  initial: { mean: [0], covariance: [[1]] },
  steps: [{ u: [0] }, { u: [0] }, { u: [0] }],
  seed: 0,
});`,
  );
});

test('the seed of a failure finds the same counterexample again', async () => {
  const first = await estimatorProperties(scaledCovariance(0.3)).consistent.check();
  expect(await estimatorProperties(scaledCovariance(0.3), { seed: first.seed }).consistent.check()).toEqual(first);
  expect(first.failure).not.toBeNull();
});

test('a statistical property states its risk, and the others have none', () => {
  const { consistent, ...others } = estimatorProperties(kalmanFilter);
  expect(consistent).toMatchObject({ risk: 1e-7, name: expect.stringContaining('once in 10,000,000') });
  expect(Object.values(others).map(({ risk }) => risk)).toEqual(Array(10).fill(0));
});

test('a covariance that is a ten-thousandth too small is caught', async () => {
  expect(await problemOf(estimatorProperties(scaledCovariance(0.9999)).exactCovariance)).toMatch('0.49995');
});

test('a covariance that overstates the error passes only where that is allowed', async () => {
  for (const key of ['consistent', 'exactCovariance']) {
    expect(await problemOf(estimatorProperties(scaledCovariance(3))[key])).toMatch('covariance');
    expect(
      await problemOf(estimatorProperties(scaledCovariance(3), { ...few, conservative: true })[key]),
    ).toBeUndefined();
    expect(await problemOf(estimatorProperties(scaledCovariance(0.3), { conservative: true })[key])).toMatch(
      'covariance',
    );
  }
});

test('a long trial of an unstable plant ends before rounding could fail a correct filter', () => {
  const model = { A: 1.25, C: 1, W: 1, V: 1 };
  return estimatorProperties(kalmanFilter, { model, steps: 300, numRuns: 4 }).consistent.assert();
});

test('an estimate that cancels to 0 in one basis may be rounding in another', () => {
  const model = {
    A: [
      [0, 0],
      [1, 0],
    ],
    B: [[], []],
    C: [[1, 0]],
    W: [
      [0, 0],
      [0, 0],
    ],
    V: [[1]],
  };
  const initial = {
    mean: [0, 0],
    covariance: [
      [1, 0],
      [0, 1],
    ],
  };
  return estimatorProperties(kalmanFilter).coordinates.replay({
    trial: { model, initial, steps: [{ u: [] }, { u: [] }], seed: 0 },
    mixing: { states: [0.5, -0.5], inputs: [0], outputs: [0] },
  });
});

test('a filter that ignores multiplicative noise is inconsistent', async () => {
  const model = { A: 0.5, C: 1, W: 1, V: 0.1, multiplicative: { C: [{ direction: 1, variance: 1 }] } };
  expect(await problemOf(estimatorProperties(kalmanFilter, { model }).consistent)).toMatch('mean square is');
});

test('a nonlinear filter is told which property to leave out', async () => {
  const make = altered(({ estimate, residual }) => ({
    estimate: estimate.map(entry => entry + (residual[0] < 0 ? 1e-3 * residual[0] : 0)),
  }));
  expect(
    await problemOf(estimatorProperties(make, { model: { A: 1, C: 1, W: 1, V: 1 }, steps: 1 }).exactCovariance),
  ).toMatch('leave this property out');
});

test.each([
  [altered(() => ({ estimate: undefined })), 'estimate is missing: it should be a list of 1 number.'],
  [altered(({ estimate }) => ({ estimate: estimate.map(() => Number.NaN) })), 'estimate[0] is NaN'],
  [altered(({ covariance }) => ({ covariance: covariance[0] })), 'covariance[0] is 0.5'],
  [scaledCovariance(-1), 'a variance cannot be negative'],
  [
    altered(({ covariance }) => ({
      covariance: covariance.map((row, i) => row.map((entry, j) => (i === j ? entry : 1e9))),
    })),
    'not positive semidefinite',
  ],
  [altered(({ nothing }) => nothing.there), 'it threw TypeError'],
  [() => filter(() => false), 'it gave 0 outputs for 1 frame.'],
  [(model, options) => pipe(kalmanFilter(model, options), delay(1)), 'only synchronous operators'],
  [() => ({ predict() {}, update() {} }), 'fromFilter'],
])('a malformed estimator is told what is wrong with it: %#', async (make, problem) => {
  expect(await problemOf(estimatorProperties(make).validCovariance)).toMatch(problem);
});

test('a factory that writes into its model spoils no other run', () =>
  assertAll(
    estimatorProperties(
      (model, options) => {
        const operator = kalmanFilter(model, options);
        model.A[0][0] = Number.NaN;
        return operator;
      },
      { numRuns: 4 },
    ),
  ));

test('assertAll tells a problem once, however many properties it fails', async () => {
  const failing = (problem, message) => ({ check: async () => ({ failure: { problem, message } }) });
  const suite = { a: failing('it threw', 'first'), b: failing('it threw', 'second'), c: failing('it drifts', 'third') };
  await expect(assertAll(suite)).rejects.toThrow('3 of 3 properties failed: a, b, c.\n\nfirst\n\nthird');
});

test('assertAll tells of every property that failed', async () => {
  const { validCovariance, exactCovariance, consistent } = estimatorProperties(scaledCovariance(0.3), few);
  await expect(assertAll({ validCovariance, exactCovariance, consistent })).rejects.toThrow(
    /^2 of 3 properties failed: exactCovariance, consistent.*exactCovariance.replay.*consistent.replay/s,
  );
});

const detecting = detector =>
  detectorProperties((model, options) => pipe(kalmanFilter(model, options), detector), { falseAlarmRate: 0.05 });

test('a detector that is too eager, deaf or NaN fails', async () => {
  expect(await problemOf(detecting(chiSquare({ falseAlarmRate: 0.15 })).falseAlarms)).toMatch('instead of 5%');
  expect(await problemOf(detecting(map(() => ({ alarm: false }))).findsBias)).toMatch('no frame alarms');
  expect(await problemOf(detecting(map(() => ({ alarm: false, score: Number.NaN }))).falseAlarms)).toMatch(
    'score is NaN',
  );
  const fixedLimit = map(({ residual }) => ({ alarm: residual.some(entry => Math.abs(entry) > 3) }));
  expect(await problemOf(detecting(fixedLimit).units)).toMatch('in other units, alarm');
});

test('a residual set that is too small fails, and so does a detector behind it', async () => {
  const narrow = (model, options) =>
    pipe(
      zonotopicKalmanFilter(model, options),
      map(frame => ({ ...frame, residualSet: frame.residualSet.map(0.99) })),
    );
  expect(await problemOf(setEstimatorProperties(narrow).containsWorstCase)).toMatch(
    /outside residualSet.* 1.01% larger/,
  );
  const { falseAlarms } = setDetectorProperties((model, options) => pipe(narrow(model, options), setMembership()), {
    numRuns: 400,
  });
  expect(await problemOf(falseAlarms)).toMatch('a healthy frame alarms');
});

test('any operator can be tested on cases of its own, and state in scan is not in a checkpoint', async () => {
  const { resumes, ...others } = operatorProperties(
    {
      cases: fc.array(fc.nat()),
      operator: () => scan((sum, value) => sum + value, 0),
      frames: values => values,
    },
    { numRuns: 60 },
  );
  await assertAll(others);
  expect((await resumes.check()).failure).toMatchObject({ step: 1, counterexample: [1, 0] });
});

test.each([
  [() => estimatorProperties(kalmanFilter({ A: 1, C: 1, W: 1, V: 1 }).name), 'The factory is'],
  [() => estimatorProperties(kalmanFilter, { runs: 5 }), 'The nearest is'],
  [() => estimatorProperties(kalmanFilter, { numRuns: 0 }), 'numRuns is 0'],
  [() => estimatorProperties(kalmanFilter, { risk: 0 }), 'risk is 0'],
  [() => estimatorProperties(kalmanFilter, { trials: [] }), 'trials is a list of 0'],
  [() => estimatorProperties(kalmanFilter, { trials: multiplicativeModels(), steps: 3 }), 'steps has no effect'],
  [() => detectorProperties(kalmanFilter, {}), 'falseAlarmRate is missing'],
  [() => operatorProperties({ cases: fc.nat() }), 'operator is missing'],
])('bad options are refused at once: %#', (make, message) => expect(make).toThrow(message));
