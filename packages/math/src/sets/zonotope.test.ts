import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import {
  drawMatrix,
  drawUnits,
  drawVector,
  drawZonotope,
  furthest,
  randoms,
} from '../../../../test/support/random-sets.js';
import { runs } from '../../../../test/support/runs.js';
import { Random } from '../distributions/random.js';
import { dot } from '../kernels/flat-matrix.js';
import { Zonotope } from './zonotope.js';

const cases = fc.record({ random: randoms, n: fc.integer({ min: 1, max: 6 }), m: fc.nat(40) });
const hexagon = new Zonotope(
  [1, 2],
  [
    [1, 0, 1],
    [0, 2, -1],
  ],
);

test('the measures of a hexagon are those worked by hand', () => {
  expect([hexagon.dimension, hexagon.columns, hexagon.order]).toEqual([2, 3, 1.5]);
  expect(hexagon.halfWidths()).toEqual([2, 3]);
  expect(hexagon.support([1, 1])).toBe(6);
  expect(hexagon.covariation()).toEqual([
    [2, -1],
    [-1, 5],
  ]);
  expect(hexagon.radius()).toBe(Math.sqrt(7));
  expect(hexagon.radius(Matrix.diag([2, 1]))).toBe(3);
  expect(
    hexagon.quadratic([
      [1, 1],
      [1, 2],
    ]),
  ).toBe(13 + 10);
  expect(hexagon.project([1])).toEqual(new Zonotope([2], [[0, 2, -1]]));
  expect(hexagon.vertices()).toEqual([
    [1, -1],
    [3, -1],
    [3, 3],
    [1, 5],
    [-1, 5],
    [-1, 1],
  ]);
});

test('supports add under a sum and transpose under an image', () => {
  fc.assert(
    fc.property(cases, ({ random, n, m }) => {
      const [a, b] = [drawZonotope(random, n, m), drawZonotope(random, n, 3)];
      const [d, e, M] = [drawVector(random, n), drawVector(random, 3), drawMatrix(random, 3, n)];
      expect(a.support(d)).toBeCloseTo(dot(d, furthest(a, d)), 9);
      expect(a.add(b).support(d)).toBeCloseTo(a.support(d) + b.support(d), 9);
      expect(a.add(d).support(d)).toBeCloseTo(a.support(d) + dot(d, d), 9);
      expect(a.map(M).support(e)).toBeCloseTo(a.support(Matrix.rowVector(e).mmul(M).getRow(0)), 9);
    }),
    { numRuns: runs(50) },
  );
});

test.each(['box', 'cluster'] as const)('a set reduced by %s contains the original, in any units', method => {
  fc.assert(
    fc.property(cases, fc.nat(12), ({ random, n, m }, spare) => {
      const plain = drawZonotope(random, n, m);
      const units = drawUnits(random, n);
      const reduced = plain.map(units).reduce(n + spare, { method });
      expect(reduced.columns).toBeLessThanOrEqual(n + spare);
      for (let k = 0; k < 10; k++) {
        const vertex = furthest(plain, drawVector(random, n));
        expect(reduced.contains(vertex.map((entry, i) => entry * units.get(i, i)))).toBe(true);
      }
    }),
    { numRuns: runs(100) },
  );
});

test('the box method keeps the generators that are largest under the weight', () => {
  const set = new Zonotope(
    [0, 0],
    [
      [3, 1, 1, -1],
      [1, 2, 1, 1],
    ],
  );
  expect(set.reduce(3).generators).toEqual([
    [3, 3, 0],
    [1, 0, 4],
  ]);
  expect(set.reduce(3, { weight: Matrix.diag([1, 100]) }).generators).toEqual([
    [1, 5, 0],
    [2, 0, 3],
  ]);
  expect(set.reduce(4)).toEqual(set);
});

test('clusters add less than half the area that the box method adds, on average', () => {
  const area = ({ generators: [x, y] }) => {
    return x.reduce((sum, _, i) => sum + 2 * x.reduce((s, _, j) => s + Math.abs(x[i] * y[j] - x[j] * y[i]), 0), 0);
  };
  const ratios = fc.sample(randoms, 50).map(random => {
    const set = new Zonotope([0, 0], drawMatrix(random, 2, 100)).map(drawMatrix(random, 2, 2));
    const added = method => area(set.reduce(14, { method })) - area(set);
    return added('cluster') / added('box');
  });
  expect(Matrix.rowVector(ratios).mean()).toBeLessThan(0.5);
});

test('the intersection with a strip keeps every point that is in both, and is no larger', () => {
  fc.assert(
    fc.property(cases, fc.constantFrom(0, 0.1, 3), ({ random, n, m }, halfWidth) => {
      const set = drawZonotope(random, n, m);
      const normal = drawVector(random, n);
      for (const x of [set.sample(random), furthest(set, normal), furthest(set, drawVector(random, n))]) {
        const value = dot(normal, x) + halfWidth * (random.integer(3) - 1);
        const cut = set.intersectStrip({ normal, value, halfWidth });
        expect(cut?.contains(x)).toBe(true);
        expect(cut?.radius()).toBeLessThanOrEqual(set.radius() + 1e-9);
      }
      expect(set.intersectStrip({ normal, value: set.support(normal) + halfWidth + 1e-6, halfWidth })).toBeUndefined();
    }),
    { numRuns: runs(100) },
  );
});

test('an exact reading of one coordinate of a box leaves the other alone', () => {
  const cut = Zonotope.box([0, 0], [1, 2]).intersectStrip({ normal: [1, 0], value: 0.5, halfWidth: 0 });
  expect(cut?.center).toEqual([expect.closeTo(0.5, 11), 0]);
  expect(cut?.halfWidths()).toEqual([expect.closeTo(0, 11), 2]);
});

test('the vertices turn left and reach the support in every direction', () => {
  fc.assert(
    fc.property(cases, ({ random, m }) => {
      const set = drawZonotope(random, 2, m);
      const vertices = set.vertices();
      const d = drawVector(random, 2);
      expect(Math.max(...vertices.map(vertex => dot(d, vertex)))).toBeCloseTo(set.support(d), 9);
      vertices.forEach((a, k) => {
        const [b, c] = [1, 2].map(step => vertices[(k + step) % vertices.length]);
        expect((b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])).toBeGreaterThan(-1e-9);
      });
    }),
    { numRuns: runs(100) },
  );
  expect(
    new Zonotope(
      [0, 0],
      [
        [1, -2, 0],
        [1, -2, 0],
      ],
    ).vertices(),
  ).toEqual([
    [-3, -3],
    [3, 3],
  ]);
});

test('samples have a third of the covariation, and all of it at the corners', () => {
  const random = new Random(1);
  for (const [corners, variance] of [
    [false, 5 / 3],
    [true, 5],
  ] as const) {
    const squares = Array.from({ length: 10_000 }, () => (hexagon.sample(random, { corners })[1] - 2) ** 2);
    // A square's deviation is at most 1.2 times its mean here, so this is five standard errors.
    expect(Math.abs(squares.reduce((a, b) => a + b) / 10_000 / variance - 1)).toBeLessThan(0.06);
  }
});

test('a point holds its centre only, and can be added, mapped and reduced', () => {
  const point = new Zonotope([1, 2], [[], []]);
  expect([point.contains([1, 2]), point.contains([1, 2 + 1e-9])]).toEqual([true, false]);
  expect([point.gauge([1, 2]), point.gauge([0, 2])]).toEqual([0, Number.POSITIVE_INFINITY]);
  expect(point.add(hexagon)).toEqual(new Zonotope([2, 4], hexagon.generators));
  expect(point.map([[1, 1]])).toEqual(new Zonotope([3], []));
  expect([point.reduce(2), point.reduce(0), new Zonotope([1, 2], new Matrix(2, 0))]).toEqual([point, point, point]);
  expect(point.vertices()).toEqual([[1, 2]]);
});

test('a set survives JSON and structured cloning, and does not share its arguments', () => {
  hexagon.prepare();
  expect(JSON.stringify(hexagon)).toBe('{"center":[1,2],"generators":[[1,0,1],[0,2,-1]]}');
  expect(Zonotope.from(structuredClone(hexagon)).gauge([3, 3])).toBeCloseTo(1, 14);
  const [center, generators] = [[0], [[1]]];
  const set = new Zonotope(center, generators);
  [center[0], generators[0][0]] = [5, 5];
  expect(set.support([1])).toBe(1);
});

test.each([
  [() => new Zonotope([0, Number.NaN], 1), 'center[1] is NaN'],
  [() => new Zonotope([0], [[1, Number.NaN]]), 'generators[0][1] is NaN'],
  [() => new Zonotope([0, 0], [[1, 2]]), 'generators is 1×2 but center has 2 entries'],
  [() => new Zonotope([], []), 'center is empty'],
  [() => new Zonotope([0], [[1e308, 1e308]]), 'overflows'],
  [() => Zonotope.box([0, 0], [1, -1]), 'halfWidths[1] is -1'],
  [() => Zonotope.from(null), 'give a Zonotope'],
  [() => hexagon.contains([0, Number.NaN]), 'x[1] is NaN'],
  [() => hexagon.gauge([0]), 'x has 1 entry: it needs 2'],
  [() => hexagon.add(Zonotope.box([0], 1)), 'other.center has 1 entry'],
  [() => hexagon.map([[1, 2, 3]]), 'M is 1×3'],
  [() => hexagon.map(1e308), 'overflowed'],
  [() => hexagon.project([2]), 'coordinates[0] is 2'],
  [() => hexagon.reduce(1), 'columns is 1'],
  [() => hexagon.reduce(2, { method: 'cluster', weight: 2 }), 'weight has no effect'],
  [() => hexagon.sample(Math.random), 'random.uniform'],
  [() => Zonotope.box([0, 0, 0], 1).vertices(), 'project it first'],
])('bad input is refused by name: %#', (call, message) => {
  expect(call).toThrow(message);
});
