import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { chiSquare, closedLoop, kalmanFilter, linearPlant, Random, setMembership, Zonotope } from 'residua';
import { identity, map, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/quadruple-tank.json' with { type: 'json' };
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import {
  drawDynamics,
  drawGenerators,
  drawMatrix,
  drawUnits,
  drawVector,
  drawZonotope,
  randoms,
} from '../../../../test/support/random-sets.js';
import { runs } from '../../../../test/support/runs.js';
import { zonotopicKalmanFilter } from './zonotopic-kalman-filter.js';

const { model: tank, computed } = reference.published;
const initial = Zonotope.box([0, 0, 0, 0], 1);
const distance = (a, b) => Matrix.sub(a, b).abs().max();
const simulate = (model, steps, options = {}) =>
  collect(closedLoop(linearPlant(model, options), identity, { seed: 1, steps }));
const healthy = simulate(tank, 500, { noise: 'corners' });
const withGap = healthy.map(frame => (frame.k === 20 || frame.k === 260 ? { ...frame, y: [null, frame.y[1]] } : frame));

testOperatorContract(
  'zonotopicKalmanFilter',
  () => zonotopicKalmanFilter(tank, { initial, columns: 12 }),
  withGap.slice(0, 30),
);
for (const length of [16, 40]) {
  const model = { A: 0.3, C: 1, E: 1, F: 1 };
  const frames = simulate(model, length).map(frame => (frame.k === length - 4 ? { ...frame, y: [null] } : frame));
  const make = () => zonotopicKalmanFilter(model, { initial: Zonotope.box([0], 9), steady: true });
  testOperatorContract(`a steady zonotopicKalmanFilter over ${length} frames`, make, frames);
}

const settings = fc.record({
  random: randoms,
  n: fc.integer({ min: 1, max: 4 }),
  p: fc.integer({ min: 1, max: 3 }),
  steady: fc.boolean(),
  method: fc.constantFrom('box', 'cluster'),
  loss: fc.constantFrom(0, 0.02, 0.4),
  drive: fc.constantFrom(0, 1, 1e9),
  quiet: fc.boolean(),
});

test('the true state never leaves the set, whatever the noise within its bounds, the units and the gaps', () => {
  fc.assert(
    fc.property(settings, ({ random, n, p, steady, method, loss, drive, quiet }) => {
      const [units, outputUnits] = [drawUnits(random, n).diag(), drawUnits(random, p).diag()];
      const inUnits = (M, rows, columns?) => {
        const scaled = new Matrix(M).mulColumnVector(rows);
        return (columns ? scaled.divRowVector(columns) : scaled).to2DArray();
      };
      // Without a steady gain to find, noise may miss some states and sensors altogether.
      const noise = rows => (quiet && !steady ? drawGenerators(random, rows, 1) : drawMatrix(random, rows, rows));
      const model = {
        A: inUnits(drawDynamics(random, n, random.uniform(0.1, 0.9)), units, units),
        B: inUnits(drawMatrix(random, n, 1), units),
        C: inUnits(drawMatrix(random, p, n), outputUnits, units),
        E: inUnits(noise(n), units),
        F: inUnits(noise(p), outputUnits),
      };
      const start = drawZonotope(random, n, random.integer(6)).map(Matrix.diag(units));
      const graph = pipe(
        map((frame: { y: number[] }) => ({
          ...frame,
          y: frame.y.map(entry => (random.uniform() < loss ? null : entry)),
        })),
        zonotopicKalmanFilter(model, { initial: start, steady, reduction: { method } }),
        setMembership(),
        map(frame => ({ ...frame, command: [drive * random.gaussian()] })),
      );
      const plant = linearPlant(model, { noise: 'corners', initial: start.sample(random, { corners: true }) });
      const frames = collect(closedLoop(plant, graph, { seed: random.integer(1e9), steps: 80 }));
      expect(
        frames.filter(frame => frame.alarm || !frame.stateSet.contains(frame.truth.state)).map(({ k }) => k),
      ).toEqual([]);
    }),
    { numRuns: runs(60) },
  );
});

test('with room for every generator it is the Kalman filter, missing readings included', () => {
  fc.assert(
    fc.property(settings, ({ random, n, p, loss }) => {
      const model = {
        A: drawDynamics(random, n, 1.1),
        C: drawMatrix(random, p, n),
        E: drawMatrix(random, n, 2),
        F: drawMatrix(random, p, p + 1),
      };
      const start = Zonotope.box(drawVector(random, n), 3);
      const frames = Array.from({ length: 15 }, () => ({
        y: drawVector(random, p).map(entry => (random.uniform() < loss ? null : entry)),
      }));
      const expected = through(kalmanFilter(model, { initial: { mean: start.center, covariance: 3 } }), frames);
      through(zonotopicKalmanFilter(model, { initial: start, columns: 400 }), frames).forEach((frame, k) => {
        const { estimate, covariance, residualCovariance: S } = expected[k];
        const allowed = 1e-7 * (1 + new Matrix(S).norm() + new Matrix(covariance).norm());
        expect(distance([frame.estimate], [estimate])).toBeLessThan(allowed);
        expect(distance(frame.covariance, covariance)).toBeLessThan(allowed);
        expect(distance(frame.residualCovariance, S)).toBeLessThan(allowed);
        expect(distance(Matrix.div(frame.stateSet.covariation(), 3), covariance)).toBeLessThan(allowed);
        expect(distance(Matrix.div(frame.residualSet.covariation(), 3), S)).toBeLessThan(allowed);
      });
    }),
    { numRuns: runs(25) },
  );
});

test('with reduction it follows the published recursion, and reports the gain that it used', () => {
  const [A, B, C, E, F] = ['A', 'B', 'C', 'E', 'F'].map(name => new Matrix(tank[name]));
  const start = new Zonotope([1, 0, 2, 0], drawMatrix(new Random(1), 4, 12));
  const weight = Matrix.diag([1, 2, 3, 4]);
  let set = start.map(A).add(new Zonotope([0, 0, 0, 0], E));
  for (const frame of through(
    zonotopicKalmanFilter(tank, { initial: start, columns: 12, reduction: { weight } }),
    healthy.slice(0, 30),
  )) {
    set = set.reduce(12, { weight }).add(B.mmul(Matrix.columnVector(frame.u)).getColumn(0));
    const PCt = new Matrix(set.covariation()).mmul(C.transpose());
    const L = A.mmul(PCt).mmul(inverse(C.mmul(PCt).add(F.mmul(F.transpose()))));
    expect(distance([frame.prediction], [set.center])).toBeLessThan(1e-7);
    expect(distance(frame.gain, L)).toBeLessThan(1e-7);
    set = set
      .map(Matrix.sub(A, L.mmul(C)))
      .add(new Zonotope([0, 0, 0, 0], E))
      .add(new Zonotope(frame.y, F).map(L));
  }
});

test('the steady filter settles on the reference gain and residual set, and again after a gap', () => {
  const frames = through(zonotopicKalmanFilter(tank, { initial, steady: true }), withGap);
  expect(distance(frames[0].gain, computed.L)).toBeLessThan(1e-9);
  expect(frames[259].residualSet).toBe(frames[499].residualSet);
  frames[499].residualSet.halfWidths().forEach((width, i) => {
    expect(width / computed.minimalResidualSetHalfWidths[i]).toBeGreaterThan(1);
    expect(width / computed.minimalResidualSetHalfWidths[i]).toBeLessThan(1.001);
  });
  expect(frames[260].gain.map(row => row[0])).toEqual([0, 0, 0, 0]);
  expect(frames[260].stateSet.radius()).toBeGreaterThan(frames[259].stateSet.radius());
  expect(frames.every(frame => frame.stateSet.contains(frame.truth.state))).toBe(true);
});

test('a steady filter shows reduced sets without feeding them back', () => {
  const frames = through(zonotopicKalmanFilter(tank, { initial, steady: true, columns: 4 }), withGap);
  expect(frames.every(({ stateSet, truth }) => stateSet.columns <= 4 && stateSet.contains(truth.state))).toBe(true);
  expect(frames[499].residualSet.halfWidths()[0]).toBeCloseTo(computed.minimalResidualSetHalfWidths[0], 3);
});

test('the residual covariance is the true one, though reduction has moved the gain', () => {
  const graph = pipe(zonotopicKalmanFilter(tank, { initial, columns: 20 }), chiSquare({ falseAlarmRate: 0.01 }));
  const batches = new Array(40).fill(0);
  closedLoop(linearPlant(tank), graph, { seed: 1, steps: 20_000 }).subscribe(({ k, statistic }) => {
    batches[Math.floor(k / 500)] += statistic / 500;
  });
  const means = Matrix.rowVector(batches);
  expect(Math.abs(means.mean() - 2)).toBeLessThan((4 * means.standardDeviation()) / Math.sqrt(40));
});

test('a plant without noise stays in a set that has shrunk to rounding', () => {
  const model = {
    A: [
      [0.6, -0.8],
      [0.8, 0.6],
    ],
    C: [[1, 0.3]],
    E: 0,
    F: 0,
  };
  const frames = through(
    zonotopicKalmanFilter(model, { initial: Zonotope.box([0, 0], 1e3) }),
    simulate(model, 500, { initial: [700, 0.1] }),
  );
  expect(frames.every(frame => frame.stateSet.contains(frame.truth.state))).toBe(true);
  expect(frames[499].stateSet.radius()).toBeLessThan(1e-8);
});

const turning = {
  A: [
    [0.7, -0.7],
    [0.7, 0.7],
  ],
  C: [[1, 0]],
  E: 1,
  F: 1,
};

test('a set that grows without bound is reported long before it overflows', () => {
  const model = {
    A: [
      [0.7, -0.7, 0],
      [0.7, 0.7, 0],
      [0, 0, 0.5],
    ],
    C: [[0, 0, 1]],
    E: 1,
    F: 1,
  };
  const run = options => () =>
    through(zonotopicKalmanFilter(model, { initial: Zonotope.box([0, 0, 0], 1), ...options }), simulate(model, 150));
  expect(run({ columns: 3 })).toThrow(
    expect.objectContaining({ code: 'DIVERGED', message: expect.stringContaining('Raise columns') }),
  );
  expect(run({ columns: 3, steady: true })).not.toThrow();
});

test('a set that swells through a gap in the readings shrinks again', () => {
  const frames = simulate(turning, 400).map(frame => (frame.k < 200 ? { ...frame, y: [null] } : frame));
  const radii = through(zonotopicKalmanFilter(turning, { initial: Zonotope.box([0, 0], 1), columns: 6 }), frames).map(
    frame => frame.stateSet.radius(),
  );
  expect(radii[199]).toBeGreaterThan(1e6);
  expect(radii[399]).toBeLessThan(10);
});

test.each([
  [tank, undefined, /options argument/],
  [tank, {}, /initial is/],
  [tank, { initial: Zonotope.box([0], 1) }, /initial.center has 1 entry: it needs 4, one per state/],
  [
    tank,
    { initial: { center: [0, 0, 0, 0], generators: [[1], [1], [1], [Number.NaN]] } },
    /initial.generators\[3\]\[0\] is NaN/,
  ],
  [tank, { initial, columns: 3 }, /columns is 3/],
  [tank, { initial, colums: 30 }, /nearest is "columns"/],
  [{ A: 0.5, C: 1, W: 1, V: 1 }, { initial }, /needs E and F/],
  [{ A: 1.5, C: 0, E: 0, F: 1 }, { initial: Zonotope.box([0], 1) }, /mode 1.5 .* grow without bound/],
  [{ A: 1, C: 0, E: 1, F: 1 }, { initial: Zonotope.box([0], 1) }, /mode 1 .* grow without bound/],
])('a filter that cannot work is refused when it is made: %#', (model, options, message) => {
  expect(() => zonotopicKalmanFilter(model, options)).toThrow(message);
});
