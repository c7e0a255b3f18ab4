import fc from 'fast-check';
import { checkpointed, type Drop, joinSensors, type Resampled, type SensorReading } from 'residua';
import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const reading = (sensor: string, t: number, value = t): SensorReading => ({ sensor, t, value });
const sensors = ['a', 'b'];

testOperatorContract(
  'joinSensors',
  () => joinSensors({ sensors, period: 10, lateness: 20 }),
  [0, 10, 20].flatMap(t => [reading('a', t), reading('b', t)]),
);

test('a 1 kHz sensor joined with a 10 Hz one that stalls: the state stays small, and every drop is reported', () => {
  const source = new Subject<SensorReading>();
  const frames: Resampled[] = [];
  const totals = {};
  let largest = 0;
  const join = joinSensors({ sensors, period: 100, lateness: 500, onDrop: drop => (totals[drop.reason] = drop.total) });
  const onCheckpoint = ({ blocks }) => (largest = Math.max(largest, blocks[0].state.open.length));
  source.pipe(checkpointed(join, { every: 17, onCheckpoint })).subscribe(frame => frames.push(frame));

  for (let t = 0; t <= 60_000; t++) {
    source.next(reading('a', t));
    if (t % 100 === 0 && t < 1000) source.next(reading('b', t));
  }
  expect(frames.at(-1)?.t).toBe(59_400);
  source.next(reading('b', 1000));
  source.complete();

  expect(largest).toBeLessThanOrEqual(500 / 100 + 2);
  expect(frames.map(({ y }) => y)).toEqual(frames.map(({ t }) => [t, t < 1000 ? t : Number.NaN]));
  expect(totals).toEqual({ surplus: 60_001 - 601, late: 1 });
});

test('however the sensors interleave within the lateness, the frames are the same', () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { maxLength: 40 }), turns => {
      const queues = sensors.map(name => Array.from({ length: 20 }, (_, k) => reading(name, 10 * k)));
      const arrived = [...turns.flatMap(first => queues[Number(first)].splice(0, 1)), ...queues.flat()];
      const frames = through(joinSensors({ sensors, period: 10, lateness: 200 }), arrived);
      expect(frames).toEqual(Array.from({ length: 20 }, (_, k) => ({ k, t: 10 * k, y: [10 * k, 10 * k], u: [] })));
    }),
  );
});

test('a frame goes on as soon as all have reported, and an input that is silent keeps its value', () => {
  const source = new Subject<SensorReading>();
  const frames: Resampled[] = [];
  source.pipe(joinSensors({ sensors, inputs: ['pump'], period: 10 })).subscribe(frame => frames.push(frame));
  for (const item of [reading('a', 0), reading('pump', 0, 3), reading('b', 0), reading('b', 10), reading('a', 10)]) {
    source.next(item);
  }
  expect(frames).toEqual([{ k: 0, t: 0, y: [0, 0], u: [3] }]);
  source.next(reading('a', 20));
  expect(frames[1]).toEqual({ k: 1, t: 10, y: [10, 10], u: [3] });
});

test('an unknown sensor and a value that is no number are reported and skipped', () => {
  const drops: Drop[] = [];
  const arrived = [reading('c', 0), reading('a', 0, Number.POSITIVE_INFINITY), reading('b', 0, 5)];
  const frames = through(joinSensors({ sensors, period: 10, onDrop: drop => drops.push(drop) }), arrived);
  expect(frames.map(({ y }) => y)).toEqual([[Number.NaN, 5]]);
  expect(drops.map(({ message }) => message)).toEqual(['"c" is not among the sensors.', '"a" reads Infinity.']);
  expect(() => joinSensors({ sensors, inputs: ['a'], period: 1 })).toThrow('"a" is named twice.');
});
