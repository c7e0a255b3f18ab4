import { closedLoop, dare, kalmanFilter, linearPlant } from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { expectClose } from '../../../../test/support/matrices.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { setPoint } from './set-point.js';
import { stateFeedback } from './state-feedback.js';

const K = [
  [1, 2],
  [0, 3],
];
const frame = { prediction: [1, 1], estimate: [2, 0] };
const command = (options, extra = {}) => through(stateFeedback(K, options), [{ ...frame, ...extra }])[0].command;

testOperatorContract('stateFeedback', () => stateFeedback(K), [frame, frame, frame]);

test('it acts on the prediction unless it is told otherwise', () => {
  expectClose(
    [command({}), command({ on: 'estimate' })],
    [
      [-3, -3],
      [-2, 0],
    ],
    0,
  );
});

test('the command is cut to the limits', () => {
  expect(command({ limits: { min: [-1, -5], max: 9 } })).toEqual([-1, -3]);
});

test("a frame's own set point takes the place of the usual one", () => {
  const usual = { setPoint: { state: [1, 1], input: [5, 6] } };
  expect([command(usual), command(usual, { setPoint: { state: [2, 1] } })]).toEqual([
    [5, 6],
    [1, 0],
  ]);
});

test('a loop comes to rest at the output that setPoint was asked for', () => {
  const model = {
    A: [
      [0.9, 0.2],
      [0, 1.1],
    ],
    B: [[0], [1]],
    C: [[2, 0]],
  };
  const pipeline = pipe(
    kalmanFilter({ ...model, W: 1, V: 1 }),
    stateFeedback(dare({ A: model.A, B: model.B, Q: 1, R: 1 }).K, { setPoint: setPoint(model, [6]) }),
  );
  expectClose(collect(closedLoop(linearPlant(model), pipeline, { steps: 300 })).at(-1).y, [6]);
});

test('an output that no input can hold is refused', () => {
  expect(() => setPoint({ A: 0.5, B: [[1], [1]], C: 1 }, [1, 2])).toThrow(
    'No constant input holds the outputs at [1, 2].',
  );
});

test.each([
  [{ limits: { min: 2, max: 1 } }, 'The limits of input 0 cross'],
  [{ limits: { max: [1] } }, 'limits.max is a list of 1'],
  [{ setPoint: { state: [1] } }, 'setPoint.state has 1 entry'],
  [{ on: 'truth' }, 'on is "truth"'],
])('bad options are refused when the operator is made (%#)', (options, message) => {
  expect(() => stateFeedback(K, options)).toThrow(message);
});
