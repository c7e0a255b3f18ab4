import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { expectClose, sparseMatrix } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { Random } from '../distributions/random.js';
import { eigenvalues, modulus, spectralRadius, symmetricEigen } from './eigen.js';
import { eigen } from './eigenbasis.js';

/** The sums of the powers of the eigenvalues are the traces of the powers of A, and they fix the eigenvalues. */
function expectSpectrum(A) {
  const modes = eigenvalues(A);
  const size = A.norm() || 1;
  for (let k = 1, power = Matrix.eye(A.rows); k <= A.rows; k++) {
    power = power.mmul(A).div(size);
    const terms = modes.map(mode => (modulus(mode) / size) ** k * Math.cos(k * Math.atan2(mode.imaginary, mode.real)));
    expectClose(
      terms.reduce((a, b) => a + b),
      power.trace(),
      1e-12,
    );
  }
}

test('the eigenvalues have the power sums of the matrix', () => {
  const matrices = fc.tuple(
    fc.integer({ min: 1, max: 8 }).chain(n => sparseMatrix(n, n)),
    fc.boolean(),
  );
  fc.assert(
    fc.property(matrices, ([A, signs]) => expectSpectrum(signs ? Matrix.sign(A) : A)),
    { numRuns: runs(1000) },
  );
});

test.each([
  [
    [
      [0, 0, 0, 0, 0],
      [0, 0, 0, 0, 1],
      [0, 0, 0, 1, 0],
      [1, 1, 0, 0, 1],
      [1, 0, 1, 0, 1],
    ],
  ],
  [
    [
      [0, 0, 0, 1],
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
    ],
  ],
  [
    [
      [0, 1, 0, 0],
      [1, 0, 1e-9, 0],
      [0, -1e-9, 0, 1],
      [0, 0, 1, 0],
    ],
  ],
])('a matrix that stalls plain QR iterations is solved (%#)', rows => {
  expectSpectrum(new Matrix(rows));
});

test('a long delay line has radius 0', () => {
  const shift = new Matrix(
    Array.from({ length: 30 }, (_, i) => Array.from({ length: 30 }, (_, j) => Number(i === j + 1))),
  );
  expect([spectralRadius(shift), spectralRadius(shift.transpose())]).toEqual([0, 0]);
});

test('the basis makes a matrix block diagonal', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 6 }), fc.nat(), (n, seed) => {
      const random = new Random(seed);
      const A = Matrix.random(n, n, { random: () => random.gaussian() });
      const { modes, vectors } = eigen(A);
      const blocks = Matrix.diag(modes.map(mode => mode.real));
      for (const [i, { imaginary }] of modes.entries())
        if (imaginary !== 0) blocks.set(i, i + Math.sign(imaginary), imaginary);
      expectClose(A.mmul(vectors), vectors.mmul(blocks), 1e-8);
      expect(new SingularValueDecomposition(vectors).rank).toBe(n);
    }),
  );
});

test('a repeated eigenvalue gets independent vectors', () => {
  expect(new SingularValueDecomposition(eigen(Matrix.diag([0.5, 0.5, 0.2])).vectors).condition).toBeLessThan(1e3);
});

test('a NaN is an error, and not an endless loop', () => {
  const A = new Matrix([
    [1, Number.NaN],
    [Number.NaN, 1],
  ]);
  for (const decompose of [eigenvalues, symmetricEigen]) expect(() => decompose(A)).toThrow('overflowed');
});
