import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose } from '../../../../test/support/matrices.js';
import { chiSquareFloor, chiSquareTail, chiSquareThreshold, gaussianThreshold } from './chi-square.js';

// From scipy.stats.chi2: degrees, rate, upper quantile, lower quantile.
test.each([
  [1, 0.5, 0.4549364231195724, 0.454936423119572],
  [1, 1e-12, 50.844127911818155, 1.5707963267948931e-24],
  [2, 0.01, 9.210340371976182, 0.020100671707002873],
  [3, 1e-6, 30.664849706213598, 0.00024181048720124264],
  [10, 1e-12, 78.47164656283849, 0.0207786897050036],
  [52, 0.001, 89.27215083430448, 26.065077085953874],
  [1000, 1e-12, 1347.620053856608, 716.9494787894976],
])('with %i degrees the quantiles for %f are those of SciPy', (degrees, rate, upper, lower) => {
  expectClose(chiSquareThreshold(degrees, rate) / upper, 1, 1e-12);
  expectClose(chiSquareFloor(degrees, rate) / lower, 1, 1e-11);
  expectClose(chiSquareTail(upper, degrees) / rate, 1, 1e-11);
});

test('with even degrees the tail is the Poisson sum, however small it gets', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), fc.double({ min: 0, max: 1000, noNaN: true }), (half, x) => {
      let [term, sum] = [Math.exp(-x / 2), 0];
      for (let j = 1; j <= half; j++) [term, sum] = [(term * x) / 2 / j, sum + term];
      expectClose(chiSquareTail(x, 2 * half) / sum, 1, 1e-12);
    }),
  );
});

test('the threshold inverts the tail', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5000 }), fc.integer({ min: 1, max: 3000 }), (degrees, exponent) => {
      const rate = 10 ** (-exponent / 100);
      expectClose(chiSquareTail(chiSquareThreshold(degrees, rate), degrees) / rate, 1, 1e-10);
    }),
  );
});

test('the Gaussian threshold has its tabulated values', () => {
  expectClose([0.025, 0.8413447460685429].map(gaussianThreshold), [1.959963984540054, -1], 1e-13);
});

test.each([0, 1, Number.NaN])('the rate %f is refused', rate => {
  expect(() => chiSquareThreshold(2, rate)).toThrow('it must be above 0 and below 1');
});
