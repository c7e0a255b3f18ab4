import { chiSquare, type Drop, dropDuplicates, fillGaps, kalmanFilter, reorder } from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const at = (...times: number[]) => times.map(t => ({ t, y: [t], u: [-t] }));

testOperatorContract('fillGaps', () => fillGaps({ period: 10 }), at(10, 20, 50, 60));

test('1, 2, reconnect, 2, 3, 5: four are judged once each, 4 only predicts, and one duplicate is reported', () => {
  const drops: Drop[] = [];
  const onDrop = (drop: Drop) => drops.push(drop);
  const graph = pipe(
    dropDuplicates<{ k: number; y: number[] }>({ by: 'k', onDrop }),
    reorder({ by: 'k', lateness: 0, onDrop }),
    fillGaps({ by: 'k', onDrop }),
    kalmanFilter({ A: [[0.5]], C: [[1]], W: 1, V: 1 }),
    chiSquare({ falseAlarmRate: 0.01 }),
  );
  const frames = through(
    graph,
    [1, 2, 2, 3, 5].map(k => ({ k, y: [1] })),
  );

  expect(frames.map(({ k, score }) => [k, score !== null])).toEqual([1, 2, 3, 4, 5].map(k => [k, k !== 4]));
  expect(frames[3].estimate).toEqual([0.5 * frames[2].estimate[0]]);
  expect(drops.map(({ reason, total }) => [reason, total])).toEqual([['duplicate', 1]]);
});

test('a stand-in has its own step and time, no readings, and the input of the frame before', () => {
  expect(through(fillGaps({ period: 10 }), at(100, 131))).toEqual([
    { k: 0, t: 100, y: [100], u: [-100], filled: false },
    { k: 1, t: 110, y: [Number.NaN], u: [-100], filled: true },
    { k: 2, t: 120, y: [Number.NaN], u: [-100], filled: true },
    { k: 3, t: 131, y: [131], u: [-131], filled: false },
  ]);
});

test('jitter of less than half a period is no gap', () => {
  expect(through(fillGaps({ period: 10 }), at(0, 14, 20, 29, 43)).map(({ k }) => k)).toEqual([0, 1, 2, 3, 4]);
});

test('a gap of a trillion steps makes maxGap frames, and reports the rest', () => {
  const drops: Drop[] = [];
  const frames = through(fillGaps({ period: 1, maxGap: 3, onDrop: drop => drops.push(drop) }), at(0, 1e12));
  expect(frames.map(({ k }) => k)).toEqual([0, 1, 2, 3, 1e12]);
  expect(drops).toMatchObject([{ reason: 'gap', count: 1e12 - 4 }]);
});

test('times need a period', () => {
  expect(() => fillGaps({})).toThrow('period is missing');
});
