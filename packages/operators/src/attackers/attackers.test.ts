import fc from 'fast-check';
import {
  biasAttack,
  closedLoop,
  delayAttack,
  dropAttack,
  freezeAttack,
  linearPlant,
  noiseAttack,
  rampAttack,
  replayAttack,
  scaleAttack,
} from 'residua';
import { map, pipe } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { runs } from '../../../../test/support/runs.js';

const log = length => Array.from({ length }, (_, i) => Object.freeze({ y: Object.freeze([i, 10 * i]), note: i }));
const sent = (attack, length = 6) => through(attack, log(length)).map(frame => frame.y[0]);

const CATALOGUE = {
  biasAttack: window => biasAttack({ bias: 0.5, ...window }),
  rampAttack: window => rampAttack({ slope: 0.5, ...window }),
  scaleAttack: window => scaleAttack({ factor: -2, ...window }),
  noiseAttack: window => noiseAttack({ deviation: 1, ...window }),
  freezeAttack,
  dropAttack,
  delayAttack: window => delayAttack({ steps: 2, ...window }),
  replayAttack: window => replayAttack({ record: [0, 2], ...window }),
};

describe.each(Object.entries(CATALOGUE))('%s', (name, make) => {
  testOperatorContract(name, () => make({ from: 3, to: 9 }), log(12));

  test('it alters just its channels in just its window, marks truth and keeps the honest readings', () => {
    const windows = fc.tuple(fc.integer({ min: 2, max: 9 }), fc.integer({ min: 1, max: 9 }), fc.nat(1));
    fc.assert(
      fc.property(windows, ([from, length, channel]) => {
        through(make({ from, to: from + length, channels: [channel] }), log(15)).forEach(({ y, truth, note }, k) => {
          const on = k >= from && k < from + length;
          const honest = [k, 10 * k];
          expect(truth).toEqual({ attacked: on, y: honest, targets: on ? [channel] : undefined });
          expect([y[channel] !== honest[channel], y[1 - channel], note]).toEqual([on, honest[1 - channel], k]);
        });
      }),
      { numRuns: runs(15) },
    );
  });

  test('a bad window is refused when it is made, and a channel that is not there at the first frame', () => {
    expect(() => make({ from: 5, to: 5 })).toThrow(/to is 5/);
    expect(() => make({ from: 5, channels: [0, 0] })).toThrow(/none twice/);
    expect(() => make({ from: 5, chanels: [0] })).toThrow(/nearest is "channels"/);
    expect(() => through(make({ from: 5, channels: [2] }), log(1))).toThrow(/channels has 2 but y has 2 entries/);
  });
});

test('each simple attack sends what its name says', () => {
  expect(sent(biasAttack({ bias: [7, 100], channels: [1, 0], from: 4 }))).toEqual([0, 1, 2, 3, 104, 105]);
  expect(sent(rampAttack({ slope: 10, from: 3 }))).toEqual([0, 1, 2, 13, 24, 35]);
  expect(sent(scaleAttack({ factor: 2, from: 1, to: 3 }))).toEqual([0, 2, 4, 3, 4, 5]);
  expect(sent(freezeAttack({ from: 3, to: 5 }))).toEqual([0, 1, 2, 2, 2, 5]);
  expect(sent(delayAttack({ steps: 2, from: 1 }))).toEqual([0, 0, 0, 1, 2, 3]);
  expect(sent(dropAttack({ from: 5 }))).toEqual([0, 1, 2, 3, 4, Number.NaN]);
});

test('added noise and lost frames come at the stated rates, within four standard errors', () => {
  const n = 4000;
  const power = sent(noiseAttack({ deviation: 3 }), n).reduce((sum, y, i) => sum + (y - i) ** 2, 0) / n;
  expect(Math.abs(power / 9 - 1)).toBeLessThan(4 * Math.sqrt(2 / n));
  const lost = sent(dropAttack({ probability: 0.25 }), n).filter(Number.isNaN).length / n;
  expect(Math.abs(lost - 0.25)).toBeLessThan(4 * Math.sqrt((0.25 * 0.75) / n));
});

test('a missing reading stays missing under a bias, and is skipped by a freeze', () => {
  const gaps = [{ y: [1] }, { y: [null] }, { y: [3] }];
  expect(through(biasAttack({ bias: 1 }), gaps).map(frame => frame.y[0])).toEqual([2, Number.NaN, 4]);
  expect(through(freezeAttack({ from: 2 }), gaps).at(-1).y).toEqual([1]);
});

test('the window follows k where frames have one', () => {
  expect(through(biasAttack({ bias: 1, from: 100 }), [{ k: 100, y: [0] }])[0].y).toEqual([1]);
});

test('stacked attackers keep the honest readings and join their targets', () => {
  const both = pipe(biasAttack({ bias: 1, channels: [1] }), scaleAttack({ factor: 3, channels: [0] }));
  expect(through(both, [{ y: [1, 1] }])).toEqual([
    { y: [3, 2], truth: { attacked: true, y: [1, 1], targets: [0, 1] } },
  ]);
});

test('an attack on the command moves the plant and leaves the believed input alone', () => {
  const attacks = pipe(
    map(frame => ({ ...frame, command: [frame.k + 1] })),
    biasAttack({ on: 'command', bias: 10, from: 1, to: 3 }),
    scaleAttack({ on: 'command', factor: 2, from: 2, to: 3 }),
  );
  const frames = collect(closedLoop(linearPlant({ A: 0, B: 1, C: 1 }), attacks, { steps: 5 }));
  expect(frames.map(frame => frame.u[0])).toEqual([0, 1, 2, 3, 4]);
  expect(frames.map(frame => frame.y[0])).toEqual([0, 1, 12, 26, 4]);
  expect(() => through(freezeAttack({ on: 'command' }), log(1))).toThrow(/after the controller/);
});

test('a plain replay plays its record in a loop, or once', () => {
  const plain = { record: [1, 4], from: 5, splice: 'plain' };
  expect(sent(replayAttack(plain), 10)).toEqual([0, 1, 2, 3, 4, 1, 2, 3, 1, 2]);
  expect(sent(replayAttack({ ...plain, loop: false }), 10)).toEqual([0, 1, 2, 3, 4, 1, 2, 3, 8, 9]);
});

test('a careful replay continues a periodic signal without a seam, loop after loop', () => {
  const wave = Array.from({ length: 200 }, (_, k) => ({ y: [Math.sin((2 * Math.PI * (k % 13)) / 13)], u: [k] }));
  const replayed = through(replayAttack({ record: [0, 45], from: 71, inputs: true }), wave);
  expect(replayed.map(frame => frame.y)).toEqual(wave.map(frame => frame.y));
  expect(Math.max(...replayed.slice(71).map(frame => frame.u[0]))).toBe(44);
});

test('a record that ends after the replay starts, or that caught nothing, is refused', () => {
  expect(() => replayAttack({ record: [300, 800], from: 700 })).toThrow(/record window ends at 800, after/);
  expect(() => through(replayAttack({ record: [0, 5], from: 9 }), [{ k: 9, y: [0] }])).toThrow(/no frame came/);
});
