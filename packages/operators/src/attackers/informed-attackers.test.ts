import {
  chiSquare,
  chiSquareThreshold,
  closedLoop,
  covertAttack,
  cusum,
  kalmanFilter,
  lift,
  mewma,
  quadrupleTank,
  stateFeedback,
  stealthyAttack,
} from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/quadruple-tank.json' with { type: 'json' };
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const tank = quadrupleTank();
const filter = kalmanFilter(tank.model, { steady: true });
const control = stateFeedback(reference.published.computed.K);
const run = (pipeline, steps) => collect(closedLoop(tank, pipeline, { seed: 1, steps }));
const rate = { falseAlarmRate: 1e-3 };
const log = run(pipe(filter, control), 8).map(({ y, u }) => ({ y, u }));

testOperatorContract('covertAttack', () => covertAttack(tank.model, { input: [1, 0], from: 2 }), log);
testOperatorContract('stealthyAttack', () => stealthyAttack({ against: pipe(filter, cusum(rate)), from: 2 }), log);

test('a covert attack moves the plant while the readings stay those of the healthy run', () => {
  const healthy = run(pipe(filter, control), 200);
  const attacked = run(pipe(covertAttack(tank.model, { input: [-0.5, 0], from: 50 }), filter, control), 200);
  expect(attacked.map(frame => frame.y)).toEqual(healthy.map(frame => frame.y.map(y => expect.closeTo(y, 10))));
  expect(attacked.at(-1).truth.state[0]).toBeLessThan(-5);
});

test.each(Object.entries({ chiSquare, cusum, mewma }))('a stealthy attack rides just under %s', (_name, detector) => {
  const against = pipe(filter, detector(rate));
  const frames = run(pipe(stealthyAttack({ against, from: 20 }), against, control), 60).slice(20);
  for (const { score } of frames) expect(Math.abs(score - 0.94)).toBeLessThanOrEqual(0.01);
  expect(frames.at(-1).y[0]).toBeGreaterThan(frames.at(-1).truth.y[0]);
});

test('against a chi-square test the push is the closed form', () => {
  const against = pipe(kalmanFilter({ A: 0, C: 1, W: 3, V: 1 }), chiSquare(rate));
  const [{ y }] = through(stealthyAttack({ against, direction: -1e-4, level: 0.5 }), [{ y: [7] }]);
  expect(-y[0] / Math.sqrt(0.5 * 4 * chiSquareThreshold(1, 1e-3))).toBeCloseTo(0.995, 2);
});

test('a detector without a residual is ridden too, and one that never objects gets the stated most', () => {
  const scoring = score => lift({ init: () => null, step: (_state, { y }) => ({ score: score(y[0]) }) });
  const sent = (against, most) => through(stealthyAttack({ against, most }), [{ y: [1] }, { y: [6] }]).map(f => f.y[0]);
  expect(sent(scoring(y => Math.abs(y) / 5))).toEqual([expect.closeTo(4.7, 1), expect.closeTo(4.7, 1)]);
  expect(
    sent(
      scoring(() => 0),
      100,
    ),
  ).toEqual([101, 206]);
});

test('a defence that gives no score, or a direction of zeros, is refused', () => {
  expect(() => through(stealthyAttack({ against: filter }), log)).toThrow(/with a score/);
  expect(() => stealthyAttack({ against: filter, direction: [0, 0] })).toThrow(/all zeros/);
});
