import {
  closedLoop,
  designLqg,
  designLqz,
  designShapedWatermark,
  designZonotopicWatermark,
  dropAttack,
  kalmanFilter,
  linearPlant,
  loggedWatermark,
  quadrupleTank,
  replayAttack,
  replayDetector,
  setMembership,
  setPoint,
  shapedWatermark,
  stateFeedback,
  Zonotope,
  zonotopicKalmanFilter,
  zonotopicReplayDetector,
  zonotopicWatermark,
} from 'residua';
import { identity, map, pipe, takeWhile } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { runs } from '../../../../test/support/runs.js';

const tank = quadrupleTank();
const { model } = tank;
const lqz = designLqz(model, { Q: 10, R: 1 });
const initial = Zonotope.box([0, 0, 0, 0], 0);
const steady = zonotopicKalmanFilter(model, { initial, steady: true });
const control = pipe(kalmanFilter(model, { steady: true }), stateFeedback(lqz.K));
const design = designShapedWatermark(model, lqz, { extraCost: 0.21 });
const detector = replayDetector({ falseAlarmRate: 1e-6 });
const shaped = pipe(shapedWatermark(design), detector);
const mean = values => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Seeded runs up to the first alarm. A negative delay is a false alarm, and NaN a miss. */
function study(defence, count, { plant = tank, ...attack } = {}) {
  const pipeline = pipe(replayAttack({ record: [50, 250], from: 250, ...attack }), defence);
  const outcomes = Array.from({ length: count }, (_, seed) => {
    const frames = collect(closedLoop(plant, pipeline, { seed, steps: 450 }).pipe(takeWhile(f => !f.alarm, true)));
    const costs = frames
      .slice(50, 250)
      .map(f => 10 * Math.hypot(...f.truth.state) ** 2 + Math.hypot(...f.command) ** 2);
    return { delay: frames.at(-1).alarm ? frames.length - 251 : Number.NaN, cost: mean(costs), last: frames.at(-1) };
  });
  const delays = outcomes.map(outcome => outcome.delay);
  const caught = delays.filter(delay => delay >= 0).length;
  return { caught, delay: mean(delays), cost: mean(outcomes.map(outcome => outcome.cost)), last: outcomes[0].last };
}

const challenged = collect(closedLoop(tank, pipe(control, shapedWatermark(design)), { steps: 20 }));
testOperatorContract('replayDetector', () => replayDetector({ falseAlarmRate: 1e-3 }), challenged);

test("over 400 careful replays the shaped watermark takes at most 12 steps, and the paper's about 57 for no less cost", () => {
  const signal = zonotopicWatermark(designZonotopicWatermark(model, lqz, { M: 1.05 }));
  const paper = study(pipe(steady, stateFeedback(lqz.K), signal, zonotopicReplayDetector()), 400);
  const ours = study(pipe(control, shaped), 400);
  expect([paper.caught, ours.caught]).toEqual([400, 400]);
  expect(Math.abs(paper.delay - 57)).toBeLessThan(4);
  expect(ours.delay).toBeLessThan(12);
  expect(ours.cost).toBeLessThan(paper.cost);
  expect(Math.abs(ours.delay / design.expectedDelay - 1)).toBeLessThan(0.15);
}, 120_000);

test("at a tenth of that cost, a boost still beats the paper's cheapest tuning", () => {
  const M = [
    [1.05, 0],
    [0, 0.5],
  ];
  const cheap = designZonotopicWatermark(model, lqz, { M });
  const boosted = designShapedWatermark(model, lqz, { extraCost: cheap.performanceLoss, boost: 4 });
  const paper = study(pipe(steady, stateFeedback(lqz.K), zonotopicWatermark(cheap), zonotopicReplayDetector()), 30);
  const ours = study(pipe(control, shapedWatermark(boosted), detector), 30);
  expect(ours.caught).toBe(30);
  expect(ours.delay).toBeLessThan(paper.delay);
});

test('the passive set test sees almost no careful replay', () => {
  const count = runs(20);
  expect(study(pipe(steady, stateFeedback(lqz.K), setMembership()), count).caught).toBeLessThanOrEqual(count / 20);
});

test('a filter that settles on another gain does not slow the test', () => {
  const reduced = zonotopicKalmanFilter(model, { initial, columns: 40 });
  const [other, usual] = [pipe(reduced, stateFeedback(lqz.K)), control].map(loop => study(pipe(loop, shaped), 40));
  expect(other.caught).toBe(40);
  // A test that assumed the steady gain would take twice as long.
  expect(other.delay / usual.delay).toBeLessThan(1.3);
});

test('a replay of u with the readings is caught by the echo, and only by it', () => {
  const { caught, delay, last } = study(pipe(control, shaped), 30, { inputs: true });
  expect([caught, delay < 20]).toEqual([30, true]);
  expect(last.verdicts.filter(verdict => verdict.alarm).map(verdict => verdict.detector)).toEqual(['commandEcho']);
  const deaf = pipe(control, shapedWatermark(design), replayDetector({ falseAlarmRate: 1e-6, echo: false }));
  expect(study(deaf, 10, { inputs: true }).caught).toBe(0);
});

test('it holds with a third of the readings missing', () => {
  const gaps = pipe(dropAttack({ probability: 0.33, channels: [0] }), dropAttack({ probability: 0.33, channels: [1] }));
  expect(study(pipe(gaps, control, shaped), 30).caught).toBe(30);
  expect(collect(closedLoop(tank, pipe(dropAttack(), control, shaped), { steps: 1 }))[0].statistic).toBeNull();
});

test('it holds on the nonlinear tank', () => {
  const plant = quadrupleTank({ dynamics: 'nonlinear' });
  const loop = designLqz(plant.model, { Q: 10, R: 1 });
  const watermark = shapedWatermark(designShapedWatermark(plant.model, loop, { extraCost: 0.24 }), {
    limits: plant.limits,
  });
  const defence = pipe(kalmanFilter(plant.model, { steady: true }), stateFeedback(loop.K), watermark, detector);
  expect(study(defence, 20, { plant }).caught).toBe(20);
});

test.each(['before', 'within', 'after'])('an actuator that saturates %s the watermark raises no alarm', place => {
  const limits = { min: -0.3, max: 0.3 };
  const cut = map(frame => ({ ...frame, command: frame.command.map(u => Math.max(-0.3, Math.min(0.3, u))) }));
  const pipeline = pipe(
    kalmanFilter(model),
    stateFeedback(lqz.K, { setPoint: setPoint(model, [2, 0]), ...(place === 'before' && { limits }) }),
    shapedWatermark(design, place === 'within' ? { limits } : {}),
    place === 'within' ? identity : cut,
    detector,
  );
  const frames = collect(closedLoop(tank, pipeline, { steps: 2000 }));
  expect(frames.filter(frame => frame.u.some(u => Math.abs(u) === 0.3)).length).toBeGreaterThan(200);
  expect(frames.filter(frame => frame.alarm)).toEqual([]);
});

const gaussian = { A: 0.9, B: 0.5, C: 1, W: 0.1, V: 0.2 };
const lqg = designLqg(gaussian, { Q: 1, R: 1 });

test.each(['prediction', 'estimate'])('on a Gaussian plant steered on the %s, the replay has the designed law', on => {
  const watermark = designShapedWatermark(gaussian, lqg, { extraCost: 2, on });
  const attack = replayAttack({ record: [0, 8000], from: 8000, splice: 'plain' });
  const pipeline = pipe(attack, kalmanFilter(gaussian), stateFeedback(lqg.K, { on }), shapedWatermark(watermark));
  const squares = collect(closedLoop(linearPlant(gaussian), pipeline, { steps: 16_000 }))
    .slice(8100)
    .map(
      ({ response: r }) => (r.residual[0] - r.replayMean[0]) ** 2 / (r.residualCovariance[0][0] + r.replaySpread[0][0]),
    );
  // Four standard errors, counting every second sample as independent.
  expect(Math.abs(mean(squares) - 1)).toBeLessThan(4 * Math.sqrt(4 / squares.length));
});

// A faint watermark makes the bound nearly tight and its alarms long, so that a short run could fall either side.
test('on a healthy Gaussian plant, alarms come but are rarer than the stated rate', () => {
  const watermark = shapedWatermark(designShapedWatermark(gaussian, lqg, { extraCost: 2 }));
  const pipeline = pipe(
    kalmanFilter(gaussian),
    stateFeedback(lqg.K),
    watermark,
    replayDetector({ falseAlarmRate: 0.02 }),
  );
  const alarms = collect(
    closedLoop(linearPlant(gaussian), pipeline, { steps: 30_000 }).pipe(map(f => Number(f.alarm))),
  );
  expect(mean(alarms)).toBeGreaterThan(0.002);
  expect(mean(alarms)).toBeLessThan(0.02);
});

test('a boosted watermark keeps its budget, and its false alarms start no oftener than the stated rate', () => {
  const boosted = designShapedWatermark(gaussian, lqg, { extraCost: 0.3, boost: 3 });
  const steadily = designShapedWatermark(gaussian, lqg, { extraCost: 0.3, correlation: boosted.correlation });
  const pipeline = pipe(
    kalmanFilter(gaussian),
    stateFeedback(lqg.K),
    shapedWatermark(boosted),
    replayDetector({ falseAlarmRate: 0.01 }),
  );
  const frames = collect(
    closedLoop(linearPlant(gaussian), pipeline, { steps: 40_000 }).pipe(map(f => [f.alarm, f.watermark[0]])),
  );
  expect(Math.abs(mean(frames.map(([, signal]) => (signal / steadily.shape[0][0]) ** 2)) - 1)).toBeLessThan(0.06);
  const starts = frames.filter(([alarm], k) => alarm && !frames[k - 1][0]).length;
  expect(starts).toBeGreaterThan(0);
  expect(starts).toBeLessThan(0.01 * frames.length);
});

test('the evidence is the log-likelihood ratio over the entries present', () => {
  const pipeline = pipe(dropAttack({ channels: [0], from: 30 }), control, shaped);
  const { response, replayEvidence } = collect(closedLoop(tank, pipeline, { steps: 40 })).at(-1);
  const logDensity = (centre, variance) => -((response.residual[1] - centre) ** 2 / variance + Math.log(variance)) / 2;
  const variance = response.residualCovariance[1][1];
  const replayed = logDensity(response.replayMean[1], variance + response.replaySpread[1][1]);
  expect(replayEvidence).toBeCloseTo(replayed - logDensity(0, variance), 12);
});

test('the alarm clears soon after a replay ends, and a log of the run gives the same scores', () => {
  const attack = replayAttack({ record: [50, 250], from: 250, to: 450 });
  const frames = collect(closedLoop(tank, pipe(attack, control, shaped), { steps: 700 }));
  expect(frames[449].alarm).toBe(true);
  expect(frames.slice(550).some(frame => frame.alarm)).toBe(false);
  const log = frames.map(({ y, u, command, watermark }) => ({ y, u, command, watermark }));
  expect(through(pipe(loggedWatermark(design), detector), log).map(f => f.score)).toEqual(frames.map(f => f.score));
});

test('without a watermark before it, it says so', () => {
  expect(() => through(detector, [{ y: [0] }])).toThrow(/put shapedWatermark/);
});
