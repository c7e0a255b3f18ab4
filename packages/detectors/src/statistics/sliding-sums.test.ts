import fc from 'fast-check';
import { expect, test } from 'vitest';
import { slide, slidingSums } from './sliding-sums.js';

test('the sums are those of the last window, with no trace of a wild value that has left it', () => {
  const value = fc.oneof({ weight: 9, arbitrary: fc.nat(99) }, fc.constant(2 ** 300));
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.array(fc.tuple(value, value), { maxLength: 40, size: 'max' }),
      (window, rows) => {
        const sums = slidingSums();
        rows.forEach((row, k) => {
          const values = [...row];
          slide(sums, values, window);
          const last = rows.slice(Math.max(0, k + 1 - window), k + 1);
          expect(values).toEqual([0, 1].map(i => last.reduce((sum, other) => sum + other[i], 0)));
        });
      },
    ),
  );
});
