import { closedLoop, kalmanFilter, linearPlant, Random } from 'residua';
import { map, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { biasSignatures } from './bias-signatures.js';
import { localise } from './localise.js';

const model = {
  A: [
    [0.9, 0.1],
    [0, 0.8],
  ],
  B: [[0], [1]],
  C: [
    [1, 0],
    [0, 1],
    [1, 1],
    [1, -2],
  ],
  W: 0.05,
  V: 0.1,
};
const { covariance, sensors, actuators } = biasSignatures(model);
const groups = [...sensors, ...actuators];
const identity = size => Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => +(i === j)));

/** The plant rests, so a filter that is told `−input` sees an actuator that gives `input` too much. */
function run(detector, steps, { bias = [0, 0, 0, 0], input = 0, plant = model, lost = () => false } = {}) {
  const forge = map(({ y, k }) => ({ y: y.map((reading, i) => (lost(k, i) ? null : reading + bias[i])), u: [-input] }));
  return collect(closedLoop(linearPlant(plant), pipe(forge, kalmanFilter(model), detector), { steps, seed: 1 }));
}

testOperatorContract('localise', () => localise({ covariance: identity(2), runLength: 100 }), [
  { residual: [1, 0] },
  { residual: [9, Number.NaN] },
  {
    residual: [9, 8],
    residualCovariance: [
      [2, 1],
      [1, 2],
    ],
  },
  { residual: [0, 0] },
]);

test("a signature is where the filter's residual settles under that bias", () => {
  const plant = { A: model.A, B: model.B, C: model.C };
  const settled = options => run(pipe(), 300, { plant, ...options }).at(-1).residual;
  const column = ({ signature }) => signature.map(([entry]) => expect.closeTo(entry, 8));
  expect(settled({ bias: [0, 0, 1, 0] })).toEqual(column(sensors[2]));
  expect(settled({ input: 1 })).toEqual(column(actuators[0]));
});

test('behind a Kalman filter it delivers its rate within 15%', () => {
  const alarms = run(localise({ covariance, groups, falseAlarmRate: 0.03 }), 50_000).filter(({ alarm }) => alarm);
  expect(Math.abs(alarms.length / 1500 - 1)).toBeLessThan(0.15);
});

test.each([0, 1, 2, 3, 4])('behind a Kalman filter it names group %i and its bias, through gaps too', group => {
  const fault = {
    bias: identity(5)
      [group].slice(0, 4)
      .map(entry => 2 * entry),
    input: group === 4 ? 2 : 0,
  };
  for (const lost of [() => false, (k, i) => k % 10 === i]) {
    const { biases } = run(localise({ covariance, groups, runLength: 1e4 }), 100, { ...fault, lost }).at(-1);
    expect(biases).toEqual([{ suspect: group, bias: [expect.closeTo(2, 0)] }]);
  }
});

test('it names several units at once', () => {
  const random = new Random(1);
  const frames = Array.from({ length: 60 }, () => ({
    residual: [2, -2, 0, 0, 0, 3].map(bias => bias + random.gaussian()),
  }));
  const units = [{ channels: [0, 1] }, { channels: [2, 3] }, { channels: [4, 5] }];
  const { suspects } = through(localise({ covariance: identity(6), groups: units, runLength: 1e4 }), frames).at(-1);
  expect(suspects.toSorted()).toEqual([0, 2]);
});

test("a frame's own covariance counts, and a missing channel is not judged", () => {
  const frame = {
    residual: [6, Number.NaN],
    residualCovariance: [
      [9, 0],
      [0, 9],
    ],
  };
  const [judged] = through(localise({ covariance: identity(2), runLength: 100 }), [frame]);
  expect(judged.statistics).toEqual([expect.closeTo(4, 10), null]);
});

test('groups with the same signature are reported, both suspected, and counted once in the rate', () => {
  const twins = localise({
    covariance: 1,
    groups: [{ channels: [0] }, { signature: -3 }],
    falseAlarmRate: 0.05,
    weight: 1,
  });
  const [{ suspects, limits }] = through(twins, [{ residual: [10] }]);
  expect([twins.indistinguishable, suspects.toSorted()]).toEqual([[[0, 1]], [0, 1]]);
  expect(limits[0]).toBeCloseTo(1.96 ** 2, 1);
});

test('bad groups and frames are refused by name', () => {
  const make = groups => localise({ covariance: identity(2), groups, runLength: 100 });
  expect(() => make([{ channels: [2] }])).toThrow('groups[0].channels[0] is 2');
  expect(() => make([{ signature: [[1]] }])).toThrow('groups[0].signature is 1×1 but covariance is 2×2');
  expect(() => make([{ channels: [0] }, { signature: [[0], [0]] }])).toThrow('groups[1] has a signature of zeros');
  expect(() => make([{}])).toThrow('either channels or signature');
  expect(() => through(make(), [{ residual: [1] }])).toThrow('residual is a list of 1 but covariance is 2×2');
  expect(() => through(make(), [{ y: [1, 2] }])).toThrow('put an estimator before');
  expect(() => through(make(), [{ y: [1, 2], residual: [0, Number.NaN] }])).toThrow('residual[1] is NaN');
});
