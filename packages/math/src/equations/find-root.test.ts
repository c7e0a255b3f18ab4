import { expect, test } from 'vitest';
import { findRoot } from './find-root.js';

test.each([-20, 0, 0.3, 1, 40])('the root %f is found, inside the first bracket or not', root => {
  expect(findRoot(x => 1 - Math.exp(x - root), 0, 1, 1e-12)).toBeCloseTo(root, 11);
});

test.each([1, -1, Number.NaN])('a function that is always %f has no root', value => {
  expect(() => findRoot(() => value, 0, 1, 1e-12)).toThrow(expect.objectContaining({ code: 'NOT_CONVERGED' }));
});
