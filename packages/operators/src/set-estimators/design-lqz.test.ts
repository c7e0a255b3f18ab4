import { Matrix } from 'ml-matrix';
import { closedLoop, invariantSet, linearPlant, modalInvariantSet, Random, stateFeedback, Zonotope } from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/quadruple-tank.json' with { type: 'json' };
import { designLqz } from './design-lqz.js';
import { zonotopicKalmanFilter } from './zonotopic-kalman-filter.js';

const { weights, printed } = reference;
const tank = reference.published.model;
const distance = (a, b) => Matrix.sub(a, b).abs().max();

function errorSystem({ A, C, E, F }, L) {
  const noise = new Matrix(L).mmul(F).neg();
  return [Matrix.sub(A, new Matrix(L).mmul(C)), E.map((row, i) => [...row, ...noise.getRow(i)])] as const;
}

test.each(['published', 'physical'])('the %s tank has the reference gains, radius, cost and residual set', name => {
  const { model, computed } = reference[name];
  const design = designLqz(model, weights);
  expect(distance(design.K, computed.K)).toBeLessThan(1e-9);
  expect(distance(design.L, computed.L)).toBeLessThan(1e-9);
  expect(design.errorRadius).toBeCloseTo(computed.errorRadius, 9);
  expect(design.cost).toBeCloseTo(computed.cost, 9);
  const error = invariantSet(...errorSystem(model, design.L), { tolerance: 1e-7 });
  const residual = error.map(model.C).add(new Zonotope([0, 0], model.F));
  expect(distance([residual.halfWidths()], [computed.minimalResidualSetHalfWidths])).toBeLessThan(1e-7);
  expect(error.radius()).toBeCloseTo(computed.errorRadius, 9);
});

test('the printed gains and refinement table are reproduced', () => {
  const { K, L } = designLqz(tank, weights);
  expect(distance(K, printed.K)).toBeLessThan(5e-4);
  expect(distance(L, printed.L)).toBeLessThan(1e-4);
  for (const [iterations, order, radius, cost] of printed.refinement.rows) {
    const errorSet = modalInvariantSet(...errorSystem(tank, L), { iterations });
    const priced = designLqz(tank, { ...weights, errorSet });
    expect(errorSet.order).toBe(order);
    expect(priced.errorRadius).toBeCloseTo(radius, 4);
    // The reference's own steady cost is 3e-4 from the printed one, because its B is fitted.
    expect(Math.abs(priced.cost / cost - 1)).toBeLessThan(5e-4);
  }
});

test('noise at its corners costs what the design says', () => {
  const { K, cost } = designLqz(tank, weights);
  const loop = pipe(
    zonotopicKalmanFilter(tank, { initial: Zonotope.box([0, 0, 0, 0], 0), steady: true }),
    stateFeedback(K),
  );
  const batches = new Array(40).fill(0);
  closedLoop(linearPlant(tank, { noise: 'corners' }), loop, { seed: 1, steps: 80_000 }).subscribe(
    ({ k, truth, command }) => {
      batches[Math.floor(k / 2000)] += (10 * Math.hypot(...truth.state) ** 2 + Math.hypot(...command) ** 2) / 2000;
    },
  );
  const means = Matrix.rowVector(batches);
  expect(Math.abs(means.mean() - cost)).toBeLessThan((4 * means.standardDeviation()) / Math.sqrt(40));
});

test('the cost over a horizon is the quadratic performance of the sets that its gains produce', () => {
  const [A, B, C, E, F] = ['A', 'B', 'C', 'E', 'F'].map(name => new Matrix(tank[name]));
  const random = new Random(1);
  const start = new Zonotope([1, -2, 0.5, 0], Matrix.rand(4, 3, { random: () => random.gaussian() }));
  const { K, L, cost, errorRadius } = designLqz(tank, { ...weights, horizon: 12, start, Qf: 3 });

  // The state and its prediction, as one set of eight dimensions.
  const stack = (...rows) =>
    rows.flatMap(blocks => blocks[0].to2DArray().map((_, i) => blocks.flatMap(M => M.getRow(i))));
  const [state, prediction] = [
    [0, 1, 2, 3],
    [4, 5, 6, 7],
  ];
  let joint = new Zonotope(
    [...start.center, ...start.center],
    stack([new Matrix(start.generators)], [Matrix.zeros(4, 3)]),
  );
  let total = 0;
  K.forEach((gain, k) => {
    expect(joint.map(stack([Matrix.eye(4), Matrix.eye(4).neg()])).radius()).toBeCloseTo(errorRadius[k], 10);
    total += joint.project(state).quadratic(10) + joint.project(prediction).map(gain).quadratic(1);
    const [BK, LC] = [B.mmul(gain), new Matrix(L[k]).mmul(C)];
    const noise = stack([E, Matrix.zeros(4, 2)], [Matrix.zeros(4, 4), new Matrix(L[k]).mmul(F)]);
    joint = joint
      .map(stack([A, Matrix.mul(BK, -1)], [LC, Matrix.sub(A, BK).sub(LC)]))
      .add(new Zonotope(new Array(8).fill(0), noise));
  });
  expect(cost).toBeCloseTo(total + joint.project(state).quadratic(3), 8);
});

test('a long horizon tends to the endless one, and reduction costs more', () => {
  const start = Zonotope.box([0, 0, 0, 0], 0.1);
  const over = (horizon, columns?) => designLqz(tank, { ...weights, horizon, start, columns });
  const [steady, long] = [designLqz(tank, weights), over(600)];
  expect(distance(long.K[0], steady.K)).toBeLessThan(1e-8);
  expect(distance(long.L[599], steady.L)).toBeLessThan(1e-8);
  expect(over(601).cost - long.cost).toBeCloseTo(steady.cost, 8);
  expect(over(20, 200).cost).toBeCloseTo(over(20).cost, 9);
  expect(over(20, 12).cost).toBeGreaterThan(1.1 * over(20).cost);
});

const scalar = { A: 0.5, B: 1, C: 1, E: 1, F: 1 };
const start = Zonotope.box([0], 1);

test.each([
  [{ ...scalar, A: [[Number.NaN]] }, {}, /A\[0\]\[0\] is NaN/],
  [scalar, { Q: [[Number.NaN]] }, /Q\[0\]\[0\] is NaN/],
  [scalar, { horizon: 3, start, Qf: [[Number.NaN]] }, /Qf\[0\]\[0\] is NaN/],
  [{ A: 0.5, B: 1, C: 1, W: 1, V: 1 }, {}, /needs E and F/],
  [{ A: 0.5, C: 1, E: 1, F: 1 }, {}, /needs B/],
  [{ ...scalar, multiplicative: { A: [{ direction: 1, variance: 0.1 }] } }, {}, /multiplicative/],
  [{ ...scalar, A: 1.5, C: 0 }, {}, /the mode 1.5/],
  [{ ...scalar, A: 1.5, C: 0 }, { horizon: 2000, start }, /grows without bound/],
  [scalar, { horizon: 3 }, /start is/],
  [scalar, { horizon: 1e9, start }, /horizon is/],
  [scalar, { start }, /start has no meaning without a horizon/],
])('a design that cannot be made is refused by name: %#', (model, options, message) => {
  expect(() => designLqz(model, { Q: 1, R: 1, ...options })).toThrow(message);
});
