import fc from 'fast-check';
import { type Drop, reorder } from 'residua';
import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { runs } from '../../../../test/support/runs.js';

const at = (...times: number[]) => times.map(t => ({ t }));

testOperatorContract('reorder', () => reorder({ lateness: 2 }), at(2, 1, 4, 3, 6, 5, 8, 7));

test('whatever the delays within the lateness, the order is restored and nothing is dropped', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 7 }), { maxLength: 80 }), delays => {
      const sent = at(...delays.keys());
      const arrived = sent.toSorted((a, b) => a.t + delays[a.t] - b.t - delays[b.t] || b.t - a.t);
      expect(through(reorder({ lateness: 7 }), arrived)).toEqual(sent);
    }),
  );
});

test('whatever arrives, the output is sorted, the buffer is within its limit and every item is accounted for', () => {
  const times = fc.array(fc.integer({ min: 0, max: 50 }), { maxLength: 80 });
  fc.assert(
    fc.property(times, fc.nat(60), fc.integer({ min: 1, max: 8 }), (arrived, lateness, limit) => {
      const source = new Subject<{ t: number }>();
      const output: number[] = [];
      let dropped = 0;
      source.pipe(reorder({ lateness, limit, onDrop: () => dropped++ })).subscribe(({ t }) => output.push(t));
      for (const [i, t] of arrived.entries()) {
        source.next({ t });
        expect(i + 1 - output.length - dropped).toBeLessThanOrEqual(limit);
      }
      source.complete();
      expect(output).toEqual(output.toSorted((a, b) => a - b));
      expect(output.length + dropped).toBe(arrived.length);
    }),
  );
});

test('equal times keep their order of arrival', () => {
  const items = [1, 1, 0, 1].map((t, i) => ({ t, i }));
  expect(through(reorder({ lateness: 1 }), items).map(({ i }) => i)).toEqual([2, 0, 1, 3]);
});

test('one wild time, or a count that starts again, blinds it for restartAfter items and no more', () => {
  const drops: Drop[] = [];
  const operator = reorder({ lateness: 0, restartAfter: 2, onDrop: drop => drops.push(drop) });
  expect(through(operator, at(1, 9e15, 2, 3, 4, 5))).toEqual(at(1, 9e15, 4, 5));
  expect(drops.map(({ reason }) => reason)).toEqual(['late', 'late']);
});

test('a redelivery of up to 10,000 items is all dropped, though each was stamped anew on arrival', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 10_000 }), fc.nat(99), (again, earlier) => {
      const sent = [...Array(again + earlier + 1).keys()];
      const arrived = [...sent, ...sent.slice(-again - 1, -1)].map((seq, k) => ({ k, seq, y: [seq % 7] }));
      const passed = through(reorder({ by: 'seq', lateness: 0, onDrop() {} }), arrived);
      expect(passed.map(({ seq }) => seq)).toEqual(sent);
    }),
    { numRuns: runs(15) },
  );
});

test('a count that starts again is followed, even where JSON cannot hold the items', () => {
  const items = [0, 1, 2, 3, 0, 1, 2].map((t, i) => ({ t, id: BigInt(i) }));
  const passed = through(reorder({ lateness: 0, restartAfter: 1, onDrop() {} }), items);
  expect(passed.map(({ id }) => id)).toEqual([0n, 1n, 2n, 3n, 5n, 6n]);
});

test('a NaN time is an error, not a place in the order', () => {
  expect(() => through(reorder({ lateness: 1 }), at(Number.NaN))).toThrow('reorder, step 0: t is NaN');
});
