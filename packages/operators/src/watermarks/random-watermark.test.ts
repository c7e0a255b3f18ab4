import { runGraph } from '@residua/core';
import {
  checkpointed,
  closedLoop,
  designLqz,
  designShapedWatermark,
  designWhiteWatermark,
  kalmanFilter,
  loggedWatermark,
  quadrupleTank,
  shapedWatermark,
  stateFeedback,
  whiteWatermark,
} from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const tank = quadrupleTank();
const lqz = designLqz(tank.model, { Q: 10, R: 1 });
const design = designShapedWatermark(tank.model, lqz, { extraCost: 0.24, correlation: 0.6 });
const control = pipe(kalmanFilter(tank.model, { steady: true }), stateFeedback(lqz.K));
const key = 'a key that must never be shown';
const idle = length => Array.from({ length }, () => ({ y: [0, 0], u: [0, 0], command: [0, 0] }));
const signs = frames => frames.map(frame => Math.sign(frame.watermark[0]));
const simulate = (watermark, options) =>
  collect(closedLoop(tank, pipe(control, watermark), { steps: 200, ...options }));

const log = simulate(shapedWatermark(design)).map(({ y, u, command, watermark }) => ({ y, u, command, watermark }));
testOperatorContract('loggedWatermark', () => loggedWatermark(design), log.slice(0, 20));

test('a log of y, u and the watermark gives the response of the run that wrote it', () => {
  const bare = log.map(({ y, u, watermark }) => ({ y, u, watermark }));
  const responses = frames => frames.map(frame => frame.response);
  expect(responses(through(loggedWatermark(design), bare))).toEqual(responses(simulate(shapedWatermark(design))));
});

test('in a simulation the seed gives the signal, and a checkpoint resumes it exactly', () => {
  const watermark = shapedWatermark(design, { key });
  const whole = simulate(watermark, { seed: 1 });
  const saved = [];
  const first = simulate(watermark, { seed: 1, steps: 80, onCheckpoint: made => saved.push(JSON.stringify(made)) });
  expect([...first, ...simulate(watermark, { seed: 1, steps: 120, from: JSON.parse(saved[0]) })]).toEqual(whole);
  expect(signs(simulate(watermark, { seed: 2 }))).not.toEqual(signs(whole));
});

test('outside a simulation no start repeats the signal, from a checkpoint or not', () => {
  const watermark = shapedWatermark(design, { key });
  const saved = [];
  const run = from => through(checkpointed(watermark, { from, onCheckpoint: made => saved.push(made) }), idle(400));
  const hardware = () => simulate(shapedWatermark(design, { key, live: true }), { steps: 400 });
  const starts = [run(), run(), run(saved[0]), run(saved[0]), hardware(), hardware()];
  expect(new Set(starts.map(frames => signs(frames).join())).size).toBe(6);
});

test("a simulation's checkpoint does not seed a live signal", () => {
  const watermark = shapedWatermark(design, { key });
  const simulation = runGraph(watermark, { next() {}, error() {}, complete() {} }, { seed: 1 });
  simulation.next(idle(1)[0]);
  const from = simulation.checkpoint();
  const resumed = () => signs(through(checkpointed(watermark, { from }), idle(400)));
  expect(resumed()).not.toEqual(resumed());
});

test('the key is in no checkpoint, frame or message', () => {
  const saved = [];
  const frames = through(
    checkpointed(shapedWatermark(design, { key }), { onCheckpoint: made => saved.push(made) }),
    idle(3),
  );
  expect(saved[0].blocks.find(block => block.name === 'shapedWatermark').state.marker).toBeNull();
  expect(JSON.stringify([saved, frames, design])).not.toContain('never be shown');
  for (const options of [key, [key], { key: [key] }, { key: { key } }, { kee: key }]) {
    expect(() => shapedWatermark(design, options)).toThrow(/^(?!.*a key that)/s);
  }
});

test('without a key it is refused outside a simulation', () => {
  expect(() => through(shapedWatermark(design), [])).toThrow(/needs a key outside a simulation/);
  expect(() => shapedWatermark(design, { live: true })).toThrow(/needs a key/);
  expect(() => shapedWatermark(design, { key: '' })).toThrow(/not empty/);
});

test('the keyed signal has the designed law, within six standard errors', () => {
  const n = 6000;
  const s = signs(through(shapedWatermark(design, { key: new Uint8Array(32) }), idle(n)));
  const flips = s.filter((sign, i) => i > 0 && sign !== s[i - 1]).length / n;
  expect(Math.abs(flips - 0.2)).toBeLessThan(6 * Math.sqrt((0.2 * 0.8) / n));

  const white = designWhiteWatermark(tank.model, lqz, { extraCost: 0.24, signal: 'gaussian' });
  const z = through(whiteWatermark(white, { key }), idle(n)).map(frame => frame.watermark[1] / white.shape[1][1]);
  const moment = power => z.reduce((sum, value) => sum + value ** power, 0) / n;
  expect(Math.abs(moment(2) - 1)).toBeLessThan(6 * Math.sqrt(2 / n));
  expect(Math.abs(moment(4) - 3)).toBeLessThan(6 * Math.sqrt(96 / n));
});

test('limits hold after the watermark, which reports only what got through', () => {
  const frames = idle(50).map(frame => ({ ...frame, command: [1, 5] }));
  for (const { command, watermark } of through(shapedWatermark(design, { key, limits: { max: 1 } }), frames)) {
    expect(command[0]).toBeLessThanOrEqual(1);
    expect([command[1], ...watermark]).toEqual([1, command[0] - 1, 0]);
  }
});

test('a design works after a trip through JSON, and a damaged one is refused', () => {
  expect(simulate(shapedWatermark(JSON.parse(JSON.stringify(design))))).toEqual(simulate(shapedWatermark(design)));
  expect(() => shapedWatermark({ ...design, shape: [[1]] })).toThrow(/shape is 1×1/);
  expect(() => shapedWatermark(lqz)).toThrow(/designShapedWatermark/);
});
