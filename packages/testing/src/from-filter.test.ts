import { expect, test } from 'vitest';
import { through } from '../../../test/support/collect.js';
import { testOperatorContract } from '../../../test/support/operator-contract.js';
import { TextbookFilter } from './bugs/textbook-filter.fixture.js';
import { fromFilter } from './from-filter.js';

/** Works in place on its own array, and writes into its argument. */
const adder = () => ({
  x: [0],
  residual: [0],
  predict(u) {
    this.x[0] += u.pop() ?? 0;
  },
  update(y) {
    this.residual[0] = y.pop();
    this.x[0] += this.residual[0] || 100;
  },
});
const read = ({ x, residual }) => ({ estimate: x, residual });
const frames = [{ y: [1], u: [10] }, { y: [null], u: [10] }, { y: [2] }];

testOperatorContract('fromFilter', () => fromFilter(adder, read), frames);

test('a filter that works in place changes no frame, and only predicts where a reading is missing', () => {
  expect(through(fromFilter(adder, read), frames)).toEqual([
    { y: [1], u: [10], estimate: [11], residual: [1] },
    { y: [null], u: [10], estimate: [21], residual: [Number.NaN] },
    { y: [2], estimate: [23], residual: [2] },
  ]);
});

test('a filter that handles missing readings gets them as NaN', () => {
  expect(through(fromFilter(adder, read, { handlesMissing: true }), frames)[1].estimate).toEqual([121]);
});

test('an ml-matrix field is emitted as rows', () => {
  const model = { A: [[1]], B: [[1]], C: [[1]], W: [[0]], V: [[1]] };
  const create = () => new TextbookFilter(model, { mean: [0], covariance: [[1]] });
  expect(
    through(
      fromFilter(create, ({ P }) => ({ P })),
      frames.slice(0, 1),
    )[0].P,
  ).toEqual([[0.5]]);
});

test('what is no filter is refused by name', () => {
  expect(() => fromFilter(adder(), read)).toThrow('create is an object: it must be a function.');
  expect(() =>
    through(
      fromFilter(() => ({ predict() {} }), read),
      frames,
    ),
  ).toThrow("The filter's update is missing");
  expect(() =>
    through(
      fromFilter(() => ({ ...adder(), save() {} }), read),
      frames,
    ),
  ).toThrow("The filter's restore is missing");
});
