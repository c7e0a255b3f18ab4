import { Random } from 'residua';
import { expect, test } from 'vitest';
import { expectClose, expectRate } from '../../../../test/support/matrices.js';
import { average, pooledRate, proportion, waitingTime } from './confidence.js';

const bounds = ({ low, high }) => [low, high];

test('the intervals are those of SciPy', () => {
  expectClose(bounds(proportion(7, 20)), [0.1811918241010821, 0.5671457233147637]);
  expectClose(bounds(waitingTime(4, 1000)), [97.64110156089457, 917.5445189828222]);
  for (const [size, factor] of [
    [2, 12.706204736174694],
    [4, 3.1824463052837078],
    [11, 2.228138851986274],
    [100, 1.9842169515864174],
  ]) {
    // One 1 among zeros has the standard error 1 / size.
    expectClose(average([1, ...Array(size - 1).fill(0)]).high, (1 + factor) / size, 1e-8);
  }
});

test('with nothing to go on there is no value, and with no event only a lower bound', () => {
  for (const estimate of [proportion(0, 0), average([]), pooledRate([0], [0]), waitingTime(0, 0)]) {
    expect(estimate).toEqual({ value: null, low: null, high: null });
  }
  expect(waitingTime(0, 1000)).toEqual({ value: null, low: expect.closeTo(-1000 / Math.log(0.025)), high: null });
});

test('the interval of a rate covers the truth 95 times in 100, though alarms come in bursts of ten', () => {
  const random = new Random(1);
  const bursts = () => 10 * Array.from({ length: 50 }).filter(() => random.uniform() < 0.05).length;
  const intervals = Array.from({ length: 1500 }, () =>
    pooledRate(Array.from({ length: 30 }, bursts), Array(30).fill(500)),
  );
  expectRate(intervals.filter(({ low, high }) => low > 0.05 || high < 0.05).length, 1500, 0.05);
});
