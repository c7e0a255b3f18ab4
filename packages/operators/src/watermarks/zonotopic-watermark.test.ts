import fc from 'fast-check';
import {
  closedLoop,
  designLqz,
  designZonotopicWatermark,
  dropAttack,
  quadrupleTank,
  replayAttack,
  setPoint,
  stateFeedback,
  Zonotope,
  zonotopicKalmanFilter,
  zonotopicReplayDetector,
  zonotopicWatermark,
} from 'residua';
import { count, filter, identity, map, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { runs } from '../../../../test/support/runs.js';

const tank = quadrupleTank();
const { model } = tank;
const lqz = designLqz(model, { Q: 10, R: 1 });
const design = designZonotopicWatermark(model, lqz, { M: 1.05 });
const tight = designZonotopicWatermark(model, lqz, { M: 1.05, tight: true });
const origin = [0, 0, 0, 0];
const steady = zonotopicKalmanFilter(model, { initial: Zonotope.box(origin, 0), steady: true });
const control = pipe(steady, stateFeedback(lqz.K));
const defence = options => pipe(control, zonotopicWatermark(design, options), zonotopicReplayDetector());
const run = (pipeline, steps, plant = tank) => collect(closedLoop(plant, pipeline, { seed: 1, steps }));

const log = run(defence(), 12).map(({ y, u }, k) => ({ y: k === 3 ? [null, y[1]] : y, u }));
testOperatorContract('zonotopicWatermark with its detector', defence, log);

test("in the paper's loop the signal follows the paper's recursion", () => {
  const { A, B, C } = model;
  const apply = (M, x) => M.map(row => row.reduce((sum, entry, i) => sum + entry * x[i], 0));
  const add = (...terms) => terms[0].map((_, i) => terms.reduce((sum, term) => sum + term[i], 0));
  const less = (a, b) => a.map((entry, i) => entry - b[i]);
  const psi = [3, -2];
  const frames = run(defence(), 200);
  let [x, e, guess] = [frames[0].estimate, less(frames[0].estimate, frames[0].prediction), psi];
  for (const { y, watermark } of frames) {
    expect(watermark).toEqual(less(psi, guess).map(entry => expect.closeTo(entry, 9)));
    const g = apply(design.G, less(y, apply(C, x)));
    [x, e, guess] = [
      add(apply(A, x), apply(B, apply(lqz.K, less(e, x))), g.slice(0, 4)),
      add(less(apply(A, e), apply(lqz.L, apply(C, e))), g.slice(4, 8)),
      guess.map((entry, i) => 1.05 * entry - 0.05 * psi[i] + g[8 + i]),
    ];
  }
});

test('there is no false alarm, whatever the start, filter, set point, limits and gaps, with noise at its corners', () => {
  const cases = fc.record({
    seed: fc.nat(),
    start: fc.array(fc.constantFrom(-1, 1), { minLength: 4, maxLength: 4 }),
    width: fc.constantFrom(0, 0.5, 30),
    filtering: fc.constantFrom({ steady: true }, { columns: 40 }),
    level: fc.constantFrom(0, 3),
    limited: fc.constantFrom('nowhere', 'within', 'after'),
    gaps: fc.constantFrom(identity, dropAttack({ probability: 0.3, channels: [1] }), dropAttack({ from: 20, to: 120 })),
  });
  const cut = map(frame => ({ ...frame, command: frame.command.map(u => Math.max(-0.5, Math.min(0.5, u))) }));
  fc.assert(
    fc.property(cases, ({ seed, start, width, filtering, level, limited, gaps }) => {
      const pipeline = pipe(
        gaps,
        zonotopicKalmanFilter(model, { initial: Zonotope.box(origin, width), ...filtering }),
        stateFeedback(lqz.K, { setPoint: setPoint(model, [level, 0]) }),
        zonotopicWatermark(tight, limited === 'within' ? { limits: { min: -0.5, max: 0.5 } } : {}),
        limited === 'after' ? cut : identity,
        zonotopicReplayDetector(),
      );
      const plant = quadrupleTank({ noise: 'corners', initial: start.map(side => side * width) });
      expect(collect(closedLoop(plant, pipeline, { seed, steps: 200 })).filter(frame => frame.alarm)).toEqual([]);
    }),
    { numRuns: runs(30) },
  );
});

test('a long healthy run with noise at its corners gives no alarm', () => {
  const alarms = closedLoop(quadrupleTank({ noise: 'corners' }), defence(), { steps: 1000 * runs(50) }).pipe(
    filter(frame => frame.alarm),
    count(),
  );
  expect(collect(alarms)).toEqual([0]);
});

test.each([false, true])('injection stops at the alarm, which stands (inputs replayed: %s)', inputs => {
  const frames = run(pipe(replayAttack({ record: [100, 300], from: 300, inputs }), defence()), 500);
  const first = frames.findIndex(frame => frame.alarm);
  expect(first).toBeGreaterThanOrEqual(300);
  expect(first).toBeLessThan(400);
  if (inputs) return;
  for (const { alarm, watermark } of frames.slice(first)) expect([alarm, watermark]).toEqual([true, [0, 0]]);
});

test('rearmAfter starts the signal again, and a replay that goes on is caught again', () => {
  const frames = run(pipe(replayAttack({ record: [100, 300], from: 300 }), defence({ rearmAfter: 50 })), 800);
  const rises = frames.filter((frame, k) => frame.alarm && !frames[k - 1].alarm).map(frame => frame.k);
  expect(rises.length).toBeGreaterThan(1);
  expect([frames[rises[0] + 49].alarm, frames[rises[0] + 50].alarm]).toEqual([true, false]);
});

test('with trustInput, an actuator that halves the command raises no alarm', () => {
  const halved = map(frame => ({ ...frame, command: frame.command.map(u => u / 2 + 3 * Math.sin(frame.k / 9)) }));
  const alarmed = trustInput =>
    run(
      pipe(control, zonotopicWatermark(design, { trustInput }), halved, zonotopicReplayDetector({ echo: false })),
      300,
    ).some(frame => frame.alarm);
  expect([alarmed(true), alarmed(false)]).toEqual([false, true]);
});

test('an operator that is out of place says what it needs', () => {
  const bare = [{ y: [0, 0], u: [0, 0], prediction: origin, command: [0, 0] }];
  expect(() => through(zonotopicWatermark(design), bare)).toThrow(/put zonotopicKalmanFilter before it/);
  expect(() => through(zonotopicReplayDetector(), bare)).toThrow(/put zonotopicWatermark before it/);
});
