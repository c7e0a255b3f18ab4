import { expect, test } from 'vitest';
import { expectClose } from '../../../../test/support/matrices.js';
import { discretise } from './zero-order-hold.js';

test('a double integrator is sampled as the closed form says', () => {
  const h = 0.3;
  const { A, B, W } = discretise(
    {
      A: [
        [0, 1],
        [0, 0],
      ],
      B: [[0], [1]],
      W: [
        [0, 0],
        [0, 1],
      ],
    },
    h,
  );
  expectClose(
    A,
    [
      [1, h],
      [0, 1],
    ],
    1e-14,
  );
  expectClose(B, [[h ** 2 / 2], [h]], 1e-14);
  expectClose(
    W,
    [
      [h ** 3 / 3, h ** 2 / 2],
      [h ** 2 / 2, h],
    ],
    1e-14,
  );
});

test('a mode far faster than the step gives its steady gain and variance', () => {
  const { A, B, W } = discretise({ A: -2000, B: 2000, W: 4000 }, 1);
  expectClose([A, B, W], [0, 1, 1], 1e-12);
});

test('a step that is not positive is refused', () => {
  expect(() => discretise({ A: -1 }, 0)).toThrow('step is 0');
});
