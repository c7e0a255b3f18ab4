import { chiSquare, closedLoop, designLqz, linearPlant, stateFeedback, Zonotope, zonotopicKalmanFilter } from 'residua';
import { identity, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/quadruple-tank.json' with { type: 'json' };
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { deep } from '../../../../test/support/runs.js';
import { setMembership } from './set-membership.js';

const tank = reference.published.model;
const initial = Zonotope.box([0, 0, 0, 0], 1);
const residualSet = new Zonotope(
  [0, 0, 0],
  [
    [1, 0.1, 0, 0],
    [1, 0, 0.1, 0],
    [1, 0, 0, 0.1],
  ],
);
const judged = (...residuals) =>
  through(
    setMembership(),
    residuals.map(residual => ({ residual, residualSet })),
  );

testOperatorContract(
  'setMembership',
  setMembership,
  [
    [0, 0, 0],
    [1, Number.NaN, -1],
    [0, 2, 0],
    [1, 1, 1],
  ].map(residual => ({ residual, residualSet })),
);

test('the score is the gauge over the readings that are present', () => {
  const frames = judged([0.55, 0.55, 0.55], [0.5, null, -0.5], [Number.NaN, 1.1, Number.NaN], [null, null, null]);
  expect(frames.map(({ score }) => score)).toEqual([
    expect.closeTo(0.5, 12),
    expect.closeTo(5, 12),
    expect.closeTo(1, 12),
    null,
  ]);
  expect(frames.map(({ alarm }) => alarm)).toEqual([false, true, false, false]);
});

test('the suspect is the channel that disagrees with the others, even within its own range', () => {
  expect(judged([0.9, 0, 0.9], [null, 0, 5]).map(({ suspects }) => suspects[0])).toEqual([1, 2]);
});

test('a residual beside a flat set alarms with a score that JSON can hold', () => {
  const [frame] = through(setMembership(), [
    { residual: [1, 0], residualSet: { center: [0, 0], generators: [[1], [1]] } },
  ]);
  expect(JSON.parse(JSON.stringify(frame))).toMatchObject({
    alarm: true,
    score: Number.MAX_VALUE,
    statistic: Number.MAX_VALUE,
  });
});

test.each([
  ['steady', { steady: true }, 1e6],
  ['time-varying', { columns: 40 }, deep ? 1e6 : 5e4],
])('healthy steps with the %s filter raise no alarm, from a corner of the initial set', (_, options, steps) => {
  const graph = pipe(
    zonotopicKalmanFilter(tank, { initial, ...options }),
    stateFeedback(designLqz(tank, reference.weights).K),
    setMembership(),
  );
  let [seen, highest] = [0, 0];
  closedLoop(linearPlant(tank, { noise: 'corners', initial: [1, -1, 1, -1] }), graph, { seed: 1, steps }).subscribe(
    ({ score }) => {
      seen++;
      highest = Math.max(highest, score);
    },
  );
  expect(seen).toBe(steps);
  expect(highest).toBeLessThanOrEqual(1);
  expect(highest).toBeGreaterThan(0.8);
});

test('noise that is held at its worst comes to the very edge of the set without an alarm', () => {
  // With A − L C above 0, the residual is largest when w stays at 1, and v at −1 until the last step.
  const model = { A: 0.9, C: 1, E: 1, F: 1 };
  let x = 0;
  const frames = Array.from({ length: 60 }, (_, k) => {
    x = 0.9 * x + 1;
    return { y: [x + (k < 59 ? -1 : 1)] };
  });
  for (const steady of [false, true]) {
    const verdicts = through(
      pipe(zonotopicKalmanFilter(model, { initial: Zonotope.box([0], 0), steady }), setMembership()),
      frames,
    );
    expect(verdicts.some(({ alarm }) => alarm)).toBe(false);
    expect(verdicts[59].score).toBeGreaterThan(0.999);
  }
});

const healthy = collect(closedLoop(linearPlant(tank), identity, { seed: 1, steps: 900 }));

test.each([false, true].flatMap(steady => [1, 1e12, Number.MAX_VALUE].map(error => ({ steady, error }))))(
  'a reading that is $error off alarms, and the filter goes on and recovers (steady: $steady)',
  ({ steady, error }) => {
    const frames = healthy.map(frame => (frame.k === 220 ? { ...frame, y: [frame.y[0], frame.y[1] + error] } : frame));
    const graph = pipe(
      zonotopicKalmanFilter(tank, { initial, steady }),
      setMembership(),
      chiSquare({ falseAlarmRate: 1e-9 }),
    );
    const verdicts = through(graph, frames);
    expect(verdicts.findIndex(({ alarm }) => alarm)).toBe(220);
    expect(verdicts[220].verdicts[0]).toMatchObject({ detector: 'setMembership', alarm: true });
    expect(verdicts[220].verdicts[0].suspects[0]).toBe(1);
    expect(verdicts.slice(850).every(({ alarm, stateSet, truth }) => !alarm && stateSet.contains(truth.state))).toBe(
      true,
    );
  },
);

test.each([
  [{ y: [1] }, /put a set estimator/],
  [{ residual: [1] }, /residualSet is undefined/],
  [{ residual: [1], residualSet }, /residualSet.center has 3 entries/],
  [{ y: [1, 1, 1], residual: [0, Number.NaN, 0], residualSet }, /residual\[1\] is NaN/],
])('a frame that cannot be judged is an error, never a quiet step: %#', (frame, message) => {
  expect(() => through(setMembership(), [frame])).toThrow(message);
});
