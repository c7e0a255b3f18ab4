import { Random } from '@residua/math';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { alarmShare, framesOf, RIG_COLUMNS, rigRows, tampered } from '../../../../test/support/rig.js';
import { runs } from '../../../../test/support/runs.js';
import { fitMonitor } from '../fit-monitor.js';
import { monitor } from '../monitor.js';

/** Once settled, a bias on the return looks just like the opposite one on the supply. */
function heatingRows(seed, length) {
  const random = new Random(seed, 'heating');
  let [heat, flow] = [0, 0];
  return Array.from({ length }, () => {
    [heat, flow] = [0.9 * heat + 0.05 * flow + 0.3 * random.gaussian(), 0.8 * flow + 0.3 * random.gaussian()];
    const exact = [72 + 2 * heat, 55 + heat + flow, 1250 + 30 * flow, 2.5 + 0.1 * flow];
    return exact.map((value, i) => value + [0.1, 0.1, 3, 0.01][i] * random.gaussian());
  });
}

const heating = seed =>
  fitMonitor({ columns: ['supply', 'return', 'flow', 'pressure'], rows: heatingRows(seed, 1500) });
const shareBlaming = (channel, judged) =>
  judged.filter(({ suspects }) => suspects[0] === channel).length / judged.length;

test.each([1, 2, 3, 4, 5, 6])('a settled bias stays blamed on the sensor where it began (plant %i)', seed => {
  const model = heating(seed);
  for (const channel of [0, 1]) {
    const judged = through(
      monitor(model),
      tampered(heatingRows(10 + seed, 300), channel, 200, y => y + 4 / (1 + channel)),
    );
    expect(shareBlaming(channel, judged.slice(200))).toBeGreaterThan(0.95);
  }
});

test('a fault that takes over from another within one alarm is blamed on its own sensor', () => {
  const rows = heatingRows(2, 300).map((y, i) => (i < 100 ? y : i < 150 ? y.with(1, y[1] + 2) : y.with(3, y[3] + 0.2)));
  const judged = through(monitor(heating(1)), framesOf(rows));
  expect(alarmShare(judged.slice(100))).toBe(1);
  expect(shareBlaming(3, judged.slice(170))).toBeGreaterThan(0.95);
});

/** The rig, and a temperature that rises. */
const warmingRows = (seed, length) => {
  const random = new Random(seed, 'warming');
  return rigRows(seed, length).map((y, i) => [...y, 60 + 0.002 * i + 0.05 * random.gaussian()]);
};
const healthy = warmingRows(1, 3000);
const model = fitMonitor({ columns: [...RIG_COLUMNS, 'temperature'], rows: healthy });
const rows = warmingRows(2, 160);

test.each([1e300, -1e300, 9999999, -32768, -9999, 999])('one reading of %d is blamed on its sensor alone', marker => {
  for (const [channel, { noise }] of model.columns.entries()) {
    const judged = through(
      monitor(model),
      tampered(rows, channel, 100, (y, i) => (i === 100 ? marker : y)),
    );
    const [first] = judged[100].explanation;
    expect(judged[100].suspects).toEqual([channel]);
    expect(first).toMatchObject({ reading: marker, direction: marker > 0 ? 'high' : 'low' });
    expect(Math.abs(first.expected - rows[100][channel])).toBeLessThan(4 * noise);
    expect(alarmShare(judged.slice(101, 110))).toBe(0);
  }
});

test('a wild first reading does not make the honest ones after it look wild', () => {
  for (const channel of model.channels.keys()) {
    const judged = through(
      monitor(model),
      tampered(rows, channel, 0, (y, i) => (i === 0 ? -32768 : y)),
    );
    expect(judged[0].suspects).toEqual([channel]);
    expect(alarmShare(judged.slice(1))).toBeLessThan(0.05);
  }
});

test('whatever the faults, a steady sensor is expected to read in or near its healthy range', () => {
  const ranges = RIG_COLUMNS.map((_, i) => [Math.min, Math.max].map(end => end(...healthy.map(y => y[i]))));
  const biases = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 6, maxLength: 6 });
  fc.assert(
    fc.property(biases, bias => {
      const frames = framesOf(rows.map((y, i) => (i < 100 ? y : y.map((reading, j) => reading + bias[j]))));
      for (const { channel, expected } of through(monitor(model), frames).flatMap(frame => frame.explanation)) {
        if (channel >= ranges.length) continue;
        const [low, high] = ranges[channel];
        expect(Math.abs(expected - (low + high) / 2)).toBeLessThan(0.76 * (high - low));
      }
    }),
    { numRuns: runs(20) },
  );
});
