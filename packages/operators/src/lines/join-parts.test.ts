import { runGraph, simulatedClock } from '@residua/core';
import fc from 'fast-check';
import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { randomLine } from '../../../../test/support/lines.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { runs } from '../../../../test/support/runs.js';
import { designLine } from './design-line.js';
import { joinParts } from './join-parts.js';

const design = designLine(
  randomLine(1, [
    [1, 0, 1],
    [1, 1, 0],
    [1, 1, 2],
    [1, 1, 1],
  ]),
);
const reading = (part, stage, t = 0) => ({ part, stage, t, y: Array(design.sensors[stage]).fill(10 * part + stage) });
const whole = (part, t) => [0, 2, 3].map(stage => reading(part, stage, t));
const outline = parts => parts.map(({ part, ended, missingStages }) => [part, ended, missingStages]);

function join(readings, options = {}) {
  const drops = [];
  const parts = through(
    joinParts(design, { timeout: 100, onDrop: drop => drops.push(drop.reason), ...options }),
    readings,
  );
  return { parts, drops };
}

testOperatorContract('joinParts', () => joinParts(design, { timeout: 100, clock: simulatedClock() }), [
  reading(3, 0),
  ...whole(1),
  ...whole(2, 200),
]);

test('every part comes out once and whole, in whatever order its readings arrive', () => {
  const readings = [1, 2, 3, 4, 5].flatMap(part => whole(part));
  fc.assert(
    fc.property(fc.shuffledSubarray(readings, { minLength: readings.length }), shuffled => {
      const { parts, drops } = join(shuffled);
      expect(parts.map(({ k }) => k)).toEqual([0, 1, 2, 3, 4]);
      expect(parts.map(({ part }) => part).sort()).toEqual([1, 2, 3, 4, 5]);
      for (const { part, y } of parts) expect(y).toEqual([0, 2, 2, 3].map(stage => 10 * part + stage));
      expect(drops).toEqual([]);
    }),
    { numRuns: runs(30) },
  );
});

test('a part that never finishes is passed on with what it has, and says why', () => {
  const { parts } = join(
    [reading(1, 0), reading(2, 0, 50), reading(2, 3, 100), reading(3, 2, 110), reading(4, 2, 120)],
    { limit: 2 },
  );
  expect(outline(parts)).toEqual([
    [1, 'timeout', [2, 3]],
    [2, 'overflow', [2]],
    [3, 'end', [0, 3]],
    [4, 'end', [0, 3]],
  ]);
  expect(parts[1]).toMatchObject({ t: 100, y: [20, Number.NaN, Number.NaN, 23] });
});

test('a skipped stage is not waited for, if it says so or the last stage finishes parts', () => {
  const skipped = [reading(1, 0), { part: 1, stage: 2, y: null, t: 0 }, reading(1, 3)];
  expect(outline(join(skipped).parts)).toEqual([[1, 'finished', [2]]]);
  expect(outline(join(skipped.toSpliced(1, 1), { finishOnLast: true }).parts)).toEqual([[1, 'finished', [2]]]);
});

test.each([undefined, 1.7e12 + 0.1])('parts time out in a silence, with t = %s', t => {
  const [clock, source, times] = [simulatedClock(), new Subject(), []];
  source.pipe(joinParts(design, { timeout: 100, clock })).subscribe(({ ended }) => times.push([ended, clock.now()]));
  source.next({ part: 'a', stage: 0, y: [1], t });
  clock.advanceTo(30);
  source.next({ part: 'b', stage: 0, y: [1], t: t && t + 30 });
  clock.advanceTo(1000);
  expect(times).toEqual([100, 130].map(time => ['timeout', expect.closeTo(time, 2)]));
});

test('a repeated or late reading is reported, and an id may be used again after a time-out', () => {
  const again = { ...reading(1, 0), part: '1', y: [99] };
  const { parts, drops } = join([
    reading(1, 0),
    again,
    reading(1, 2),
    reading(1, 3),
    reading(1, 2, 99),
    ...whole(1, 100),
  ]);
  expect(drops).toEqual(['duplicate', 'late']);
  expect(parts.map(({ y }) => y[0])).toEqual([10, 10]);
});

test('a flood of ids keeps the state within the limit', () => {
  const graph = runGraph(joinParts(design, { timeout: 1e9, limit: 10, clock: simulatedClock() }), { next() {} });
  for (let part = 0; part < 5000; part++) graph.next(reading(part, 0));
  expect(JSON.stringify(graph.checkpoint()).length).toBeLessThan(4000);
  graph.unsubscribe();
});

test.each([
  [{ stage: 4 }, "joinParts: stage is 4: the line's stages are the numbers 0 to 3."],
  [{ stage: '2' }, 'stage is "2"'],
  [{ y: [1] }, 'Stage 2: y is a list of 1: it needs 2 entries'],
  [{ y: [1, 'x'] }, 'Stage 2: y[1] is "x"'],
  [{ part: undefined }, 'Stage 2: part is missing'],
  [{ t: new Date('never') }, 'Stage 2: t is NaN'],
])('a bad reading is refused with its stage: %j', (change, message) => {
  expect(() => join([{ ...reading(1, 2), ...change }])).toThrow(message);
});
