import fc from 'fast-check';
import loadHighs from 'highs';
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
import { setScore, Zonotope } from './zonotope.js';

const highs = await loadHighs();

/** Least `t` with `H z = x − c` and `−t ≤ z ≤ t`. */
function gaugeByHighs({ center, generators }: Zonotope, x) {
  const signed = value => `${value < 0 ? '-' : '+'} ${Math.abs(value)}`;
  const columns = [...generators[0].keys()];
  const lines = [
    ...generators.map((row, i) => `0 t ${row.map((h, j) => `${signed(h)} z${j}`).join(' ')} = ${x[i] - center[i]}`),
    ...columns.flatMap(j => [`z${j} - t <= 0`, `z${j} + t >= 0`]),
  ];
  const text = ['Minimize', 't', 'Subject To', ...lines, 'Bounds', ...columns.map(j => `z${j} free`), 'End'].join('\n');
  const { Status, ObjectiveValue } = highs.solve(text, { output_flag: false });
  expect(['Optimal', 'Infeasible']).toContain(Status);
  return Status === 'Optimal' ? ObjectiveValue : Number.POSITIVE_INFINITY;
}

const cases = fc.record({ random: randoms, n: fc.integer({ min: 1, max: 12 }), m: fc.integer({ min: 1, max: 50 }) });
const scaled = ({ center }, x, factor) => x.map((entry, i) => center[i] + factor * (entry - center[i]));

test('gauge and membership agree with HiGHS, on flat sets and parallel or zero generators too', () => {
  fc.assert(
    fc.property(cases, ({ random, n, m }) => {
      const set = drawZonotope(random, n, m);
      for (const x of [
        set.sample(random),
        scaled(set, set.sample(random, { corners: true }), 2),
        drawVector(random, n),
      ]) {
        const expected = gaugeByHighs(set, x);
        if (Number.isFinite(expected)) expect(Math.abs(set.gauge(x) - expected)).toBeLessThan(1e-6 * (1 + expected));
        else expect(set.gauge(x)).toBe(expected);
        if (Math.abs(expected - 1) > 1e-6) expect(set.contains(x)).toBe(expected < 1);
      }
    }),
    { numRuns: runs(40) },
  );
});

test('a vertex is inside and a point a billionth beyond it is outside, in any units', () => {
  fc.assert(
    fc.property(cases, ({ random, n, m }) => {
      const plain = drawZonotope(random, n, m);
      fc.pre(plain.radius() > 0.1);
      const units = drawUnits(random, n);
      const set = plain.map(units);
      const vertex = furthest(plain, drawVector(random, n)).map((entry, i) => entry * units.get(i, i));
      expect(setScore(set, vertex, true)).toBeLessThanOrEqual(1);
      expect(setScore(set, vertex, true)).toBeCloseTo(1, 8);
      expect(set.gauge(vertex)).toBeCloseTo(1, 8);
      expect(set.contains(vertex)).toBe(true);
      expect(set.contains(scaled(set, vertex, 1 + 1e-9))).toBe(false);
    }),
    { numRuns: runs(300) },
  );
});

test('a thin or distant set ends at the stated tolerance beyond its vertices', () => {
  fc.assert(
    fc.property(cases, ({ random, n, m }) => {
      const thickness = Array.from({ length: n }, (_, i) => (i === 0 ? 1 : 10 ** random.uniform(-17, 0)));
      const shape = new Matrix(drawMatrix(random, n, n)).mulRowVector(thickness);
      const lengths = Array.from({ length: m }, (_, j) => (j === 0 ? 1 : 10 ** random.uniform(-15, 0)));
      const H = shape.mmul(new Matrix(drawMatrix(random, n, m))).mulRowVector(lengths);
      const distance = H.norm() * 10 ** random.uniform(-3, 6);
      const set = new Zonotope(
        drawVector(random, n).map(entry => entry * distance),
        H,
      );
      const d = drawVector(random, n);
      const vertex = furthest(set, d);
      const margins = set.halfWidths().map((width, i) => Math.sign(d[i]) * 1e-13 * (Math.abs(set.center[i]) + width));
      const pushed = times => vertex.map((entry, i) => entry + times * margins[i]);
      expect(set.contains(vertex)).toBe(true);
      expect(set.contains(set.sample(random, { corners: true }))).toBe(true);
      expect([0.9, 3, 1e4].map(times => set.contains(pushed(times)))).toEqual([true, false, false]);
    }),
    { numRuns: runs(300) },
  );
});

test('a flat zonotope holds its boundary and nothing beside its plane', () => {
  const flat = new Zonotope(
    [0, 0, 0],
    [
      [1, 0, 1],
      [0, 1, 1],
      [1, 1, 2],
    ],
  );
  expect(flat.contains([2, 2, 4])).toBe(true);
  expect(flat.gauge([2, 2, 4])).toBeCloseTo(1, 14);
  expect(flat.contains([2, -2, 0])).toBe(false);
  expect(flat.gauge([2, -2, 0])).toBeCloseTo(2, 14);
  expect(flat.contains([0, 0, 0.001])).toBe(false);
  expect(flat.gauge([0, 0, 0.001])).toBe(Number.POSITIVE_INFINITY);
});

test('a corner of the bounding box is not a member', () => {
  const diamond = new Zonotope(
    [0, 0],
    [
      [1, 1],
      [1, -1],
    ],
  ).prepare();
  expect(diamond.contains([1.9, 1.9])).toBe(false);
  expect(diamond.gauge([1.9, 1.9])).toBeCloseTo(1.9, 14);
});

test.each([1, 2, 3])('points at the ends of the number range get a verdict in %i dimensions', n => {
  const point = value => new Array(n).fill(value);
  for (const width of [0, 1e-200, 1, 1e200]) {
    const set = Zonotope.box(point(0), width);
    expect(set.contains(point(Number.MAX_VALUE))).toBe(false);
    expect(set.gauge(point(-Number.MAX_VALUE))).toBeGreaterThan(1e100);
    expect(set.contains(point(width))).toBe(true);
    expect(set.contains(point(Number.MIN_VALUE))).toBe(true);
    expect(set.gauge(point(0))).toBe(0);
  }
});
