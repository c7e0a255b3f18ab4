import fc from 'fast-check';
import { expect, test } from 'vitest';
import { partitionOf, plantOf, plantToken } from './plant-token.js';
import { shareOf } from './roster.js';

test('any id becomes one token of safe characters, and comes back', () => {
  const id = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1 }),
    fc.string({ unit: fc.constantFrom(...'=2E.*> \ufeff'), minLength: 1 }),
  );
  fc.assert(
    fc.property(id, text => {
      expect(plantToken(text)).toMatch(/^[\w=-]+$/);
      expect(plantOf(plantToken(text))).toBe(text);
    }),
  );
});

test('tokens and partitions are part of the stored format, and never change', () => {
  expect(plantToken('a.b *é')).toBe('a=2Eb=20=2A=C3=A9');
  // The published FNV-1a test vector.
  expect(partitionOf('foobar', 2 ** 32)).toBe(0xbf9cf968);
});

test.each(['', undefined, '\ud800', 'x'.repeat(257)])('id %# cannot be one', id => {
  expect(() => plantToken(id)).toThrow("A plant's id is");
});

test("the workers' shares add up to the partitions and differ by one at most", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 99 }), fc.integer({ min: 1, max: 20 }), (partitions, workers) => {
      const shares = Array.from({ length: workers }, (_, place) => shareOf(partitions, place, workers));
      expect(shares.reduce((a, b) => a + b)).toBe(partitions);
      expect(Math.max(...shares) - Math.min(...shares)).toBeLessThanOrEqual(1);
    }),
  );
});
