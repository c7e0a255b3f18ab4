import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { Random } from '../distributions/random.js';
import { groupLasso } from './group-lasso.js';
import { groupOverlap, orthonormalGroups } from './groups.js';

function randomProblem(seed, sizes, rows) {
  const random = new Random(seed);
  const column = length => Array.from({ length }, () => random.gaussian());
  return { groups: sizes.map(size => Array.from({ length: rows }, () => column(size))), target: column(rows) };
}

const sizes = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 6 });

test('the optimality conditions hold, with more columns than rows too', () => {
  const penalties = fc.double({ min: 0.3, max: 12, noNaN: true });
  fc.assert(
    fc.property(fc.nat(), sizes, fc.integer({ min: 3, max: 20 }), penalties, (seed, sizes, rows, penalty) => {
      const { groups, target } = randomProblem(seed, sizes, rows);
      const { coefficients } = groupLasso({ groups, target, penalty });
      const left = Matrix.columnVector(target);
      for (const [g, X] of groups.entries()) left.sub(new Matrix(X).mmul(Matrix.columnVector(coefficients[g])));
      for (const [g, X] of groups.entries()) {
        const slope = new Matrix(X).transpose().mmul(left).mul(2);
        const [beta, bound] = [Matrix.columnVector(coefficients[g]), penalty * Math.sqrt(sizes[g])];
        if (beta.norm() === 0) expect(slope.norm()).toBeLessThan(bound + 1e-7);
        else expect(slope.sub(beta.mul(bound / beta.norm())).norm()).toBeLessThan(1e-7);
      }
    }),
    { numRuns: runs(60) },
  );
});

test('orthogonal groups are shrunk by penalty √d / 2, or to exactly zero', () => {
  const I = Matrix.eye(5);
  const groups = [I.subMatrixColumn([0, 1, 2, 3]), I.subMatrixColumn([4])];
  const { coefficients } = groupLasso({ groups, target: [3, 0, 4, 0, 0.9], penalty: 2 });
  expect(coefficients).toEqual([[1.8, 0, 2.4, 0].map(entry => expect.closeTo(entry, 12)), [0]]);
});

test('without a penalty it is least squares', () => {
  const { groups, target } = randomProblem(1, [2, 3], 12);
  const X = new Matrix(groups[0].map((row, i) => [...row, ...groups[1][i]]));
  const best = solve(X, Matrix.columnVector(target)).to1DArray();
  expect(groupLasso({ groups, target, penalty: 0 }).coefficients.flat()).toEqual(best.map(b => expect.closeTo(b, 8)));
});

test('a warm start gives the same answer in fewer sweeps', () => {
  const problem = randomProblem(2, [3, 3, 3, 3], 14);
  const cold = groupLasso({ ...problem, penalty: 1 });
  const warm = groupLasso({ ...problem, penalty: 1, start: groupLasso({ ...problem, penalty: 1.001 }).coefficients });
  expect(warm.coefficients.flat()).toEqual(cold.coefficients.flat().map(entry => expect.closeTo(entry, 7)));
  expect(warm.sweeps).toBeLessThan(cold.sweeps);
  expect(groupLasso({ ...problem, penalty: 1, start: cold.coefficients }).sweeps).toBe(0);
});

test('a target of zeros, and a group of zeros, give zeros', () => {
  const groups = [
    [[1], [2]],
    [[0], [0]],
  ];
  expect(groupLasso({ groups, target: [0, 0], penalty: 1, start: [[5], [5]] }).coefficients).toEqual([[0], [0]]);
  expect(groupLasso({ groups, target: [1, 2], penalty: 1 }).coefficients[1]).toEqual([0]);
});

test('a bad problem is refused by name', () => {
  const problem = { groups: [[[1], [2]]], target: [1, 2], penalty: 1 };
  expect(() => groupLasso({ ...problem, target: [1, 2, 3] })).toThrow('groups[0] is 2×1 but target has length 3');
  expect(() => groupLasso({ ...problem, target: [1, Number.NaN] })).toThrow('target[1] is NaN');
  expect(() => groupLasso({ ...problem, penalty: -1 })).toThrow('penalty is -1');
  expect(() => groupLasso({ ...problem, start: [[1, 2]] })).toThrow('start[0] has 2 entries');
  expect(() => groupLasso({ ...problem, groups: [] })).toThrow('at least one');
});

test('the overlap of two groups is the cosine of their least angle', () => {
  const X = new Matrix([
    [2, 1, 3, 0],
    [0, 1, 0, 5],
    [0, 0, 4, 0],
  ]);
  const { overlap, indistinguishable } = groupOverlap(orthonormalGroups(X.transpose().mmul(X), [2, 1, 1]));
  expect(overlap[0]).toEqual([1, 0.6, 1].map(entry => expect.closeTo(entry, 12)));
  expect(indistinguishable).toEqual([[0, 2]]);
});
