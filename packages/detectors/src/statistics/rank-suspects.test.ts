import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rankSuspects } from './rank-suspects.js';

test('the suspects are the five largest pieces of evidence that are within a tenth of the first', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.integer({ min: -5, max: 40 }), fc.constant(Number.NaN))), evidence => {
      const sorted = [...evidence.keys()]
        .filter(place => evidence[place] > 0)
        .sort((a, b) => evidence[b] - evidence[a]);
      expect(rankSuspects(evidence)).toEqual(
        sorted.slice(0, 5).filter(place => evidence[place] >= 0.1 * evidence[sorted[0]]),
      );
    }),
  );
});
