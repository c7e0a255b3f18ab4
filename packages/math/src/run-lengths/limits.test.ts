import { expect, test } from 'vitest';
import { chiSquareThreshold } from '../distributions/chi-square.js';
import { cusumLimit } from './cusum-limit.js';
import { mewmaLimit } from './mewma-limit.js';

// Rigdon's (1995) value, as quoted in the manual of the R package spc.
test('the MEWMA limit is the published one', () => {
  expect(mewmaLimit(4, 0.25, 500)).toBeCloseTo(16.38, 2);
});

test.each([
  [1, 100],
  [3, 1e6],
  [200, 1e12],
])('with weight 1 the MEWMA limit for %i channels and run length %f is the chi-square one', (degrees, runLength) => {
  expect(Math.abs(mewmaLimit(degrees, 1, runLength) / chiSquareThreshold(degrees, 1 / runLength) - 1)).toBeLessThan(
    0.002,
  );
});

// With two degrees the steps are exponential. For a limit h below the drift k, both in units of their mean 2,
// the run length is e^h (e^k + 1 − h) − 1.
test('the CUSUM limit has the run length of the closed form', () => {
  const [k, h] = [3, 2];
  const runLength = Math.exp(h) * (Math.exp(k) + 1 - h) - 1;
  expect(cusumLimit({ degrees: 2, drift: 2 * k, restarts: true }, 1 / runLength)).toBeCloseTo(2 * h, 3);
});

// Far out, the rate falls as e^(−θ limit), where θ solves E e^(θ (χ² − drift)) = 1.
test.each([
  [1, 1.7],
  [8, 10],
  [500, 516],
])('rare CUSUM alarms with %i degrees and drift %f follow the Cramér–Lundberg exponent', (degrees, drift) => {
  let theta = 0.25;
  for (let i = 0; i < 5000; i++) theta = (1 - Math.exp((-2 * theta * drift) / degrees)) / 2;
  for (const restarts of [true, false]) {
    const [common, rare] = [1e-6, 1e-12].map(rate => cusumLimit({ degrees, drift, restarts }, rate));
    expect(Math.abs((rare - common) * theta - Math.log(1e6))).toBeLessThan(0.05);
  }
});
