import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { checkModel } from './check-model.js';

const A = [
  [1, 0],
  [0, 1],
];
const C = [[1, 0]];

test('a number is a multiple of the identity, sized by its neighbours, and a Matrix is accepted', () => {
  const model = checkModel({ A: 0.5, C: new Matrix(C), W: 2, V: 3 });
  expect([model.A, model.B, model.W, model.V].map(M => M.to2DArray())).toEqual([
    [
      [0.5, 0],
      [0, 0.5],
    ],
    [[], []],
    [
      [2, 0],
      [0, 2],
    ],
    [[3]],
  ]);
});

test.each([
  [{ A, C: [[1, 0, 0]] }, 'C is 1×3 but A is 2×2: C needs one column per state.'],
  [{ A, C, B: [[1]] }, 'B is 1×1 but A is 2×2'],
  [{ A: C, C }, 'A is 1×2: it must be square'],
  [{ A }, 'model has no "C".'],
  [{ A, C, W: 1 }, 'V'],
  [{ A, C, W: 1, V: A }, 'V is 2×2 but it must be 1×1, for 1 output.'],
  [{ A, C, W: -1, V: 1 }, 'W is not positive semidefinite'],
  [{ A, C, E: 1, F: A }, 'F needs one row per output'],
  [
    {
      A: [
        [1, 0],
        [Number.NaN, 1],
      ],
      C,
    },
    'A[1][0] is NaN',
  ],
  [{ A, C, B: [[0], [1]], D: [[2]] }, 'D is not zero'],
  [{ A, C, multiplicative: { A: [{ direction: A, variance: -1 }] } }, 'multiplicative.A[0].variance is -1'],
  [
    { A, C, multiplicative: { C: [{ direction: A, variance: 1 }] } },
    'multiplicative.C[0].direction is 2×2 but C is 1×2',
  ],
  [null, 'model is null'],
])('a bad model is refused by the place of its fault (%#)', (model, message) => {
  expect(() => checkModel(model)).toThrow(message);
});
