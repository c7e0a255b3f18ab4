import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../../../test/support/runs.js';
import { Envelope } from '../reduce/envelope.js';
import { timeTicks } from './time-ticks.js';

const HOUR = 3_600_000;
const DATES = { kind: 'date', label: 'time', counter: 'row', sources: [{ name: '', position: 0, first: 1 }] };

function ticksOf(times, most, clock = DATES) {
  const envelope = new Envelope(1, 64);
  for (const time of times) envelope.add(Float64Array.of(time));
  const { title, ticks } = timeTicks(clock, envelope.trace(0, 1, undefined, 8), [-0.5, times.length - 0.5], most);
  return { title, ticks: ticks.map(({ position, label }) => [position, label]) };
}

const hours = (from, length) => Array.from({ length }, (_, i) => Date.parse(from) + i * HOUR);

test('hourly rows get ticks at the starts of months, though they are kept in buckets', () => {
  expect(ticksOf(hours('2021-01-31T00:00Z', 24 * 70), 3).ticks).toEqual([
    [24, 'Feb 2021'],
    [24 * 29, 'Mar 2021'],
    [24 * 60, 'Apr 2021'],
  ]);
});

test('a time that falls in a gap gets no tick', () => {
  const times = [...hours('2021-03-01T00:00Z', 36), ...hours('2021-03-04T00:00Z', 26)];
  expect(ticksOf(times, 5).ticks).toEqual([
    [0, '1 Mar'],
    [24, '2 Mar'],
    [36, '4 Mar'],
    [60, '5 Mar'],
  ]);
});

test('rows without times are ticked by their own numbers', () => {
  const clock = { ...DATES, kind: 'none', sources: [{ name: '', position: 0, first: 401 }] };
  const { title, ticks } = ticksOf(new Array(250).fill(Number.NaN), 3, clock);
  expect([title, ...ticks.flat()]).toEqual(['row', 99, '500', 199, '600']);
});

test('any times at all give a few ticks, in order and among the rows', () => {
  const time = fc.oneof(fc.double({ min: -2e14, max: 2e14 }), fc.nat(), fc.constant(Number.NaN));
  fc.assert(
    fc.property(fc.array(time, { minLength: 1, maxLength: 200 }), times => {
      const positions = ticksOf(times, 8).ticks.map(([position]) => position);
      expect(positions.length).toBeLessThanOrEqual(12);
      expect(positions.every((at, i) => at > (positions[i - 1] ?? -1) && at < times.length)).toBe(true);
    }),
    { numRuns: runs(200) },
  );
});
