import fc from 'fast-check';
import { type Drop, dropDuplicates } from 'residua';
import { expect, test, vi } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const at = (...times: number[]) => times.map(t => ({ t }));

testOperatorContract('dropDuplicates', () => dropDuplicates({ onDrop() {} }), at(1, 2, 3, 2, 4, 1));

test('it passes just what is not among the last keys that it passed, and counts the rest', () => {
  const keys = fc.array(fc.oneof(fc.integer({ min: -5, max: 12 }), fc.constantFrom('a', 'b', '1')), { maxLength: 60 });
  fc.assert(
    fc.property(keys, fc.integer({ min: 1, max: 10 }), (sent, memory) => {
      const expected = sent.reduce((kept, key) => (kept.slice(-memory).includes(key) ? kept : kept.concat(key)), []);
      let total = 0;
      const operator = dropDuplicates({ by: key => key, memory, onDrop: drop => (total = drop.total) });
      expect(through(operator, sent)).toEqual(expected);
      expect(total).toBe(sent.length - expected.length);
    }),
  );
});

test('a report names the operator, the key and the plant', () => {
  const drops: Drop[] = [];
  through(dropDuplicates({ by: 'seq', onDrop: drop => drops.push(drop) }), Array(2).fill({ seq: 7, plant: 'north' }));
  expect(drops).toEqual([
    {
      operator: 'dropDuplicates',
      reason: 'duplicate',
      count: 1,
      total: 1,
      message: 'seq = 7 came again.',
      plant: 'north',
    },
  ]);
});

test('with nobody listening, the 1st, 10th and 100th drop are console warnings', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  through(dropDuplicates(), Array(500).fill({ t: 1 }));
  const totals = warn.mock.calls.map(([text]) => /(\d+) so far/.exec(text)?.[1]);
  warn.mockRestore();
  expect(totals).toEqual(['1', '10', '100']);
});

test('a null key always passes, and a missing one is an error', () => {
  expect(through(dropDuplicates(), [{ t: null }, { t: null }])).toHaveLength(2);
  expect(() => through(dropDuplicates({ by: 'seq' }), at(1))).toThrow('seq is missing');
});
