import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judge } from './judge.js';

test('every verdict is kept, and the frame has the highest score and alarms if any does', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.double({ min: 0, max: 3, noNaN: true })), { minLength: 1 }), scores => {
      const frame = scores.reduce((earlier, score, i) => judge(earlier, `d${i}`, score, [i]), {});
      const judged = scores.filter(score => score !== null);
      expect(frame.verdicts.map(verdict => verdict.score)).toEqual(scores);
      expect(frame.score).toBe(judged.length > 0 ? Math.max(...judged) : null);
      expect(frame.alarm).toBe(judged.some(score => score > 1));
      expect(frame.suspects.map(i => scores[i])).toEqual(judged.filter(score => score > 1).sort((a, b) => b - a));
    }),
  );
});

test('a NaN is an error, and an endless score survives JSON as an alarm', () => {
  expect(() => judge({}, 'mine', Number.NaN)).toThrow('the score is NaN');
  expect(JSON.parse(JSON.stringify(judge({}, 'mine', Number.POSITIVE_INFINITY))).score).toBeGreaterThan(1);
});
