import fc from 'fast-check';
import { resample } from 'residua';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const at = (...times: number[]) => times.map(t => ({ t, y: [t] }));

testOperatorContract('resample', () => resample({ period: 10, method: 'mean' }), at(0, 3, 9, 12, 14, 38, 41, 55));

test('each step holds the mean, or the nearest, of the readings within half a period of it', () => {
  const waits = fc.array(fc.integer({ min: 1, max: 25 }), { maxLength: 50 });
  fc.assert(
    fc.property(waits, fc.constantFrom('mean', 'nearest'), (gaps, method) => {
      const times = gaps.reduce((all, gap) => all.concat(all.at(-1) + gap), [1003]);
      let surplus = 0;
      const frames = through(resample({ period: 10, method, onDrop: drop => (surplus = drop.total) }), at(...times));

      expect(frames).toHaveLength(Math.round((times.at(-1) - 1003) / 10) + 1);
      for (const [k, { t, y }] of frames.entries()) {
        const near = times.filter(time => time >= t - 5 && time < t + 5);
        const [nearest] = near.toSorted((a, b) => Math.abs(a - t) - Math.abs(b - t));
        const expected = method === 'mean' ? near.reduce((a, b) => a + b, 0) / near.length : nearest;
        expect(t).toBe(1003 + 10 * k);
        expect(y).toEqual([near.length > 0 ? expect.closeTo(expected, 9) : Number.NaN]);
      }
      const used = frames.filter(({ y }) => !Number.isNaN(y[0])).length;
      expect(surplus).toBe(method === 'mean' ? 0 : times.length - used);
    }),
  );
});

test('readings are held for as long as asked, inputs until they change, and other fields pass through', () => {
  const frames = [0, 40].map(t => ({ t, y: [t + 1], u: [t + 2], site: 'north' }));
  expect(through(resample({ period: 10, hold: 20 }), frames)).toEqual(
    [1, 1, 1, Number.NaN, 41].map((y, k) => ({ k, t: 10 * k, y: [y], u: [k < 4 ? 2 : 42], site: 'north' })),
  );
});

test('a wild time costs maxGap empty frames and restartAfter readings, and then the stream goes on', () => {
  const reasons: string[] = [];
  const operator = resample({ period: 10, maxGap: 2, restartAfter: 1, onDrop: ({ reason }) => reasons.push(reason) });
  expect(through(operator, at(0, 1e15, 10, 20, 30)).map(({ t }) => t)).toEqual([0, 10, 20, 1e15, 20, 30]);
  expect(reasons).toEqual(['gap', 'late']);
});

test('a frame of another width is an error, and a lateness of too many periods is refused at once', () => {
  expect(() => through(resample({ period: 1 }), [...at(0), { t: 1, y: [1, 2] }])).toThrow('y is a list of 2');
  expect(() => resample({ period: 1, lateness: 1e9 })).toThrow('10000 periods at most');
});
