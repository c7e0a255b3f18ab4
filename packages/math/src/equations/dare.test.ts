import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose, gram, sparseMatrix } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { spectralRadius } from '../matrices/eigen.js';
import { largestEntry } from '../matrices/norms.js';
import { dare } from './dare.js';
import { isStabilisable } from './reachability.js';

const phi = (1 + Math.sqrt(5)) / 2;
const diag = (...entries) => Matrix.diag(entries);
const lower = [[0], [1]];
const rankOne = gram(Matrix.columnVector([1, 2, 3]));

test.each([
  [
    'A is singular',
    {
      A: [
        [0, 2],
        [0, 0],
      ],
      B: lower,
      Q: diag(3, 1),
      R: 1,
    },
    diag(3, 13),
  ],
  ['the state costs nothing', { A: 3, B: 1, Q: 0, R: 1 }, 8],
  [
    'the input costs nothing',
    {
      A: [
        [1, 1],
        [0, 1],
      ],
      B: lower,
      Q: 1,
      R: 0,
    },
    [
      [phi + 1, phi],
      [phi, phi + 1],
    ],
  ],
  ['a stable mode is out of reach', { A: diag(0.5, 2), B: lower, Q: 1, R: 1 }, diag(4 / 3, 2 + Math.sqrt(5))],
  [
    'Q is semidefinite up to rounding',
    { A: 0.5, B: [[1], [1], [1]], Q: rankOne, R: 1 },
    Matrix.mul(rankOne, 1.0067579828),
  ],
  ['a slow integrator is barely weighted', { A: 1, B: 1, Q: 1e-12, R: 1 }, 1.0000005e-6],
])('the solution is the closed form when %s', (_, problem, X) => {
  expectClose(dare(problem).X, X, 1e-10);
});

test.each([
  [{ A: 1, B: 1, Q: 0, R: 1 }, /no stabilising solution: the mode 1 lies on the unit circle/],
  [{ A: diag(1.5, 0.5), B: lower, Q: 1, R: 1 }, /the mode 1.5 of A does not decay and B cannot move it/],
  [
    {
      A: [
        [1, Number.NaN],
        [0, 1],
      ],
      B: lower,
      Q: 1,
      R: 1,
    },
    /A\[0\]\[1\] is NaN/,
  ],
  [
    {
      A: 0.5,
      B: lower,
      Q: [
        [1, 0.5],
        [0.4, 1],
      ],
      R: 1,
    },
    /Q is not symmetric: Q\[0\]\[1\] is 0.5 but Q\[1\]\[0\] is 0.4/,
  ],
  [{ A: 0.5, B: lower, Q: diag(1, -1), R: 1 }, /Q is not positive semidefinite/],
  [{ A: diag(1, 1, 1), B: lower, Q: 1, R: 1 }, /B is 2×1 but A is 3×3/],
  [
    {
      A: [
        [-2, 2, 0],
        [-0.5, 0, 0],
        [-2, -1.25, 0],
      ],
      B: [[0], [0], [-0.75]],
      Q: 1,
      R: 1,
    },
    /the mode -1 of A does not decay/,
  ],
  [{ A: 0.5, B: 1, Q: 1, R: 1, N: 2 }, /N is too large/],
])('a problem with no answer is refused by its cause (%#)', (problem, message) => {
  expect(() => dare(problem)).toThrow(message);
});

test('a weight that is asymmetric in its last bit is accepted', () => {
  const solve = corner =>
    dare({
      A: 0.5,
      B: lower,
      Q: [
        [1, 0.3],
        [corner, 1],
      ],
      R: 1,
    }).X;
  expectClose(solve(0.1 + 0.2), solve(0.3), 1e-14);
});

const problems = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 3 })).chain(([n, m]) =>
  fc.record({
    A: sparseMatrix(n, n),
    B: sparseMatrix(n, m),
    root: sparseMatrix(n + m, n + m),
    inputCost: fc.constantFrom(0, 1),
  }),
);

test('every stabilisable problem gets a solution that meets the equation and stabilises the loop', () => {
  fc.assert(
    fc.property(problems, ({ A, B, root, inputCost }) => {
      const [n, m] = [B.rows, B.columns];
      const weights = gram(root).add(Matrix.diag([...Array(n).fill(1), ...Array(m).fill(inputCost)]));
      const [Q, N, R] = [
        weights.subMatrix(0, n - 1, 0, n - 1),
        weights.subMatrix(0, n - 1, n, n + m - 1),
        weights.subMatrix(n, n + m - 1, n, n + m - 1),
      ];
      if (!isStabilisable(A, B)) {
        expect(() => dare({ A, B, Q, R, N })).toThrow(/B cannot move it/);
        return;
      }
      const solution = dare({ A, B, Q, R, N });
      const [X, K] = [new Matrix(solution.X), new Matrix(solution.K)];
      const coupling = B.transpose().mmul(X).mmul(A).add(N.transpose());
      const free = A.transpose().mmul(X).mmul(A).add(Q);
      const size = largestEntry(free) + largestEntry(X);
      expectClose(B.transpose().mmul(X).mmul(B).add(R).mmul(K).sub(coupling).div(size), Matrix.zeros(m, n), 1e-7);
      expectClose(free.sub(coupling.transpose().mmul(K)).sub(X).div(size), Matrix.zeros(n, n), 1e-7);
      expect(spectralRadius(Matrix.sub(A, B.mmul(K)))).toBeLessThan(1);
    }),
    { numRuns: runs(300) },
  );
});

test('the solution follows a change of units by a factor of a million', () => {
  const [A, B] = [
    new Matrix([
      [1.1, 0.3],
      [-0.2, 0.9],
    ]),
    new Matrix([[0.5], [1]]),
  ];
  const [T, back] = [diag(1e6, 1e-6), diag(1e-6, 1e6)];
  const scaled = dare({ A: T.mmul(A).mmul(back), B: T.mmul(B), Q: gram(back), R: 1 });
  expectClose(T.mmul(new Matrix(scaled.X)).mmul(T), dare({ A, B, Q: 1, R: 1 }).X);
});

test('a barely reachable mode gets its huge gain', () => {
  const A = [
    [0, 1.25, 0, 0, 0],
    [-0.75, 0, 0.75, -1.75, 0],
    [0, 1.5, 1.5, 0, -0.25],
    [0, 2, 0, 0.75, -0.5],
    [0, 0, 0, -1.75, -2],
  ];
  const { K } = dare({ A, B: [[0], [1.75], [0], [1.5], [0]], Q: diag(1, 17 / 16, 1, 1, 1), R: 0 });
  // From the Riccati recursion in 80-digit arithmetic.
  expectClose(
    K,
    [825.2301569516942, 2434.654649718433, -493.4003121318128, -2840.388203322812, -7245.133988131924],
    1e-8,
  );
});
