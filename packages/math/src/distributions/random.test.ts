import { expect, test } from 'vitest';
import { expectMean, expectRate } from '../../../../test/support/matrices.js';
import { chiSquareTail } from './chi-square.js';
import { Random } from './random.js';

const DRAWS = 2_000_000;

const gaussianTail = z => (z < 0 ? 1 - gaussianTail(-z) : chiSquareTail(z * z, 1) / 2);

test.each([
  ['gaussian', [-4, -3.7, -1, 0, 0.1, 0.5, 2, 3, 3.7, 4], gaussianTail],
  ['uniform', [0.001, 0.3, 0.5, 0.999], x => 1 - x],
  ['laplace', [-5, -1, 0, 0.2, 3, 6], x => (x < 0 ? 1 - Math.exp(Math.SQRT2 * x) / 2 : Math.exp(-Math.SQRT2 * x) / 2)],
])('%s draws follow their law, far tails included', (law, points, tail) => {
  const random = new Random(1, law);
  const draws = Float64Array.from({ length: DRAWS }, () => random[law]());
  for (const point of points)
    expectRate(
      draws.reduce((sum, draw) => sum + Number(draw > point), 0),
      DRAWS,
      tail(point),
    );
});

test('streams of other names or neighbouring seeds are uncorrelated', () => {
  const firsts = (offset, name) =>
    Array.from({ length: 20_000 }, (_, seed) => new Random(seed + offset, name).gaussian());
  const base = firsts(0, 'a');
  for (const other of [firsts(0, 'b'), firsts(1, 'a')])
    expectMean(
      base.map((draw, i) => draw * other[i]),
      0,
    );
});

test('a seed gives the same values in every release', () => {
  const random = new Random(1, 'process');
  expect([random.uniform(), random.gaussian(), random.laplace(), random.integer(1000)]).toMatchInlineSnapshot(`
    [
      0.2383765381790216,
      -0.6940767600575908,
      -0.7396275439103507,
      192,
    ]
  `);
});
