import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import {
  drawDynamics,
  drawGenerators,
  drawUnits,
  drawVector,
  furthest,
  randoms,
} from '../../../../test/support/random-sets.js';
import { runs } from '../../../../test/support/runs.js';
import { Random } from '../distributions/random.js';
import { zeros } from '../kernels/flat-matrix.js';
import { cushionedInvariantSet, invariantSet } from './invariant-set.js';
import { modalInvariantSet } from './modal-invariant-set.js';
import { Zonotope } from './zonotope.js';

function expectInvariant(set: Zonotope, A, E, random) {
  const image = set.map(A).add(new Zonotope(zeros(set.dimension), E));
  for (let k = 0; k < 6; k++) {
    const d = drawVector(random, set.dimension).map((entry, i) => entry / (set.halfWidths()[i] || 1));
    expect(image.support(d)).toBeLessThanOrEqual(set.support(d) * (1 + 1e-12));
    expect(set.contains(furthest(image, d))).toBe(true);
  }
}

/** The half-widths of the smallest invariant set, by brute force. */
function leastHalfWidths(A, E, terms = 1500) {
  const widths = Matrix.zeros(1, A.length);
  for (let k = 0, term = new Matrix(E); k < terms; k++, term = new Matrix(A).mmul(term)) {
    widths.addRowVector(Matrix.abs(term).sum('row'));
  }
  return widths.getRow(0);
}

const systems = fc.record({
  random: randoms,
  n: fc.integer({ min: 1, max: 5 }),
  noises: fc.integer({ min: 1, max: 4 }),
});
const rotation = (radius, angle) => [
  [radius * Math.cos(angle), -radius * Math.sin(angle)],
  [radius * Math.sin(angle), radius * Math.cos(angle)],
];

test('an invariant set maps into itself and is within its tolerance of the smallest, in any units', () => {
  fc.assert(
    fc.property(systems, fc.constantFrom(0.1, 1e-3, 1e-6), ({ random, n, noises }, tolerance) => {
      const units = drawUnits(random, n).diag();
      const plain = new Matrix(drawDynamics(random, n, random.uniform(0, 0.95)));
      const A = plain.mulColumnVector(units).divRowVector(units).to2DArray();
      const E = new Matrix(drawGenerators(random, n, noises)).mulColumnVector(units).to2DArray();
      const set = invariantSet(A, E, { tolerance });
      expectInvariant(set, A, E, random);
      leastHalfWidths(A, E, 800).forEach((least, i) => {
        expect(set.halfWidths()[i]).toBeGreaterThanOrEqual(least * (1 - 1e-12));
        expect(set.halfWidths()[i]).toBeLessThanOrEqual(least * (1 + tolerance + 1e-12));
      });
    }),
    { numRuns: runs(40) },
  );
});

test('a cushioned set stays invariant with its cushion as more noise', () => {
  fc.assert(
    fc.property(systems, ({ random, n, noises }) => {
      const [A, E] = [drawDynamics(random, n, random.uniform(0, 0.9)), drawGenerators(random, n, noises)];
      const { set, cushion } = cushionedInvariantSet(A, E, 0.01, 0.5);
      expectInvariant(
        set,
        A,
        Zonotope.box(zeros(n), cushion).add({ center: zeros(n), generators: E }).generators,
        random,
      );
    }),
    { numRuns: runs(20) },
  );
});

test.each([
  [
    'defective',
    [
      [0.9, 1, 0],
      [0, 0.9, 1],
      [0, 0, 0.9],
    ],
    [[0], [0], [1]],
  ],
  ['fast-turning', rotation(0.98, 0.8), [[1], [0]]],
  [
    'far-from-normal',
    [
      [0.5, 1e6],
      [0, -0.5],
    ],
    [[1], [1]],
  ],
  [
    'nilpotent',
    [
      [0, 1],
      [0, 0],
    ],
    [[0], [1]],
  ],
  [
    'zero',
    [
      [0, 0],
      [0, 0],
    ],
    [[1], [2]],
  ],
  [
    'partly driven',
    [
      [0.5, 1],
      [0, 0.9],
    ],
    [[1], [0]],
  ],
  [
    'self-cancelling',
    [
      [0.5, 0, 0],
      [0, 0.5, 0],
      [1, -1, 0.5],
    ],
    [[0.1], [0.1], [0]],
  ],
])('a %s matrix has an invariant set', (_, A, E) => {
  const set = invariantSet(A, E);
  expectInvariant(set, A, E, new Random(1));
  const least = leastHalfWidths(A, E);
  least.forEach((width, i) => {
    expect(Math.abs(set.halfWidths()[i] - width)).toBeLessThanOrEqual(1e-3 * (width || Math.max(...least)));
  });
});

test('a slow real mode costs far fewer generators than terms, and a set too large to list is refused', () => {
  const set = invariantSet(Matrix.diag([0.99999, 0.5]), [[1], [1]]);
  expect(set.columns).toBeLessThan(10_000);
  expect(set.halfWidths()[0] / 1e5).toBeCloseTo(1.0005, 2);
  expect(() => invariantSet(rotation(1 - 1e-10, 1), 1)).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
});

test('the radius of the invariant set is that of the Lyapunov equation', () => {
  expect(invariantSet(0.5, 1, { tolerance: 1e-6 }).radius()).toBeCloseTo(Math.sqrt(4 / 3), 9);
});

test('without noise the invariant set is the origin', () => {
  expect(invariantSet(0.5, [[], []])).toEqual(new Zonotope([0, 0], []));
  expect(modalInvariantSet(0.5, [[], []], { iterations: 3 }).radius()).toBe(0);
});

test('the modal set maps into itself at every iteration, and shrinks', () => {
  fc.assert(
    fc.property(systems, fc.integer({ min: 1, max: 8 }), ({ random, n, noises }, iterations) => {
      const [A, E] = [drawDynamics(random, n, random.uniform(0.1, 0.7)), drawGenerators(random, n, noises)];
      const set = modalInvariantSet(A, E, { iterations });
      expect(set.columns).toBe(n + noises * (iterations - 1));
      expectInvariant(set, A, E, random);
      const d = drawVector(random, n);
      expect(modalInvariantSet(A, E, { iterations: iterations + 1 }).support(d)).toBeLessThanOrEqual(
        set.support(d) + 1e-9,
      );
    }),
    { numRuns: runs(40) },
  );
});

test('the modal construction says why it cannot serve a matrix', () => {
  expect(() => modalInvariantSet(rotation(0.9, 0.8), 1)).toThrow('|Re| + |Im|');
  expect(() =>
    modalInvariantSet(
      [
        [0.5, 1],
        [0, 0.5],
      ],
      1,
    ),
  ).toThrow('nearly dependent');
});

test.each([invariantSet, modalInvariantSet])('an unstable matrix or a NaN is refused by name: %#', make => {
  expect(() => make(Matrix.diag([0.5, 1.5]), 1)).toThrow('the mode 1.5');
  expect(() => make(rotation(1, 1), 1)).toThrow(expect.objectContaining({ code: 'UNSTABLE' }));
  expect(() =>
    make(
      [
        [0.5, Number.NaN],
        [0, 0.5],
      ],
      1,
    ),
  ).toThrow('A[0][1] is NaN');
  expect(() => make(0.5, [[Number.NaN]])).toThrow('E[0][0] is NaN');
});
