import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { toFrames } from './to-frames.js';

testOperatorContract('toFrames', () => toFrames(level => ({ y: [level], t: level })), [1, 2, 3, 4]);

test('telemetry becomes numbered frames that keep the fields chosen', () => {
  const select = item => ({ y: item.levels, u: [1], t: item.at, site: 'north' });
  expect(through(toFrames(select), [{ levels: [1, null], at: new Date(5000) }])).toEqual([
    { k: 0, t: 5000, y: [1, null], u: [1], site: 'north' },
  ]);
});

test('a driver that refills one buffer cannot change earlier frames', () => {
  const buffer = new Float32Array(1);
  const frames = through(
    toFrames(level => ({ y: buffer.fill(level) })),
    [1, 2],
  );
  expect(frames.map(frame => frame.y)).toEqual([[1], [2]]);
});

test.each([
  [{}, 'toFrames, step 0: y is missing'],
  [{ y: '12' }, 'y is "12"'],
  [{ y: [1], t: new Date('never') }, 't is NaN'],
])('a bad sample is refused by its field (%#)', (sample, message) => {
  expect(() =>
    through(
      toFrames(item => item),
      [sample],
    ),
  ).toThrow(message);
});
