import { chiSquare, localise } from '@residua/detectors';
import { Random } from '@residua/math';
import fc from 'fast-check';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../test/support/collect.js';
import { testOperatorContract } from '../../../test/support/operator-contract.js';
import { alarmShare, framesOf, RIG_COLUMNS, rigRows, tampered } from '../../../test/support/rig.js';
import { runs } from '../../../test/support/runs.js';
import { fitMonitor } from './fit-monitor.js';
import { monitor } from './monitor.js';

const model = fitMonitor({
  columns: RIG_COLUMNS,
  rows: rigRows(1, 4000),
  times: Array.from({ length: 4000 }, (_, i) => 1000 * i),
});
const rows = rigRows(2, 600);
const judge = frames => through(monitor(model), frames);

const eventful = rows.slice(0, 240).map((row, i) => ({
  t: 1000 * i + (i > 40 ? 60_000 : 0),
  y: (i > 130 ? rows[i - 70] : row).map((reading, j) => {
    if (j === 1) return i > 100 && i < 122 ? Number.NaN : reading;
    return j === 0 ? Number(reading.toFixed(1)) : j === 2 && i > 110 && i < 119 ? reading + 3 : reading;
  }),
}));
testOperatorContract('monitor', () => monitor(model), eventful);

test.each(RIG_COLUMNS.map((name, channel) => ({ name, channel })))(
  'a bias on $name alarms at once, and is explained',
  ({ name, channel }) => {
    const { noise } = model.columns[channel];
    const judged = judge(tampered(rows, channel, 300, reading => reading - 10 * noise));
    const [first] = judged[300].explanation;
    expect(first).toMatchObject({ channel, name, direction: 'low', reading: judged[300].y[channel] });
    expect(Math.abs(first.expected - rows[300][channel])).toBeLessThan(4 * noise);
    expect(alarmShare(judged.slice(300))).toBeGreaterThan(0.95);
    expect(judged.slice(300).filter(({ suspects }) => suspects[0] === channel).length).toBeGreaterThan(240);
  },
);

test('twice the smallest bias that fit reports is caught on every channel, and a fifth of it is not', () => {
  for (const [channel, { smallestBias }] of model.columns.entries()) {
    const share = factor => alarmShare(judge(tampered(rows, channel, 100, y => y + factor * smallestBias)).slice(150));
    expect(share(2)).toBeGreaterThan(0.8);
    expect(share(0.2)).toBeLessThan(0.1);
  }
});

test('two lying sensors are both named, however much grosser one is', () => {
  const frames = rows.map((y, i) => ({ y: i < 300 ? y : y.with(4, y[4] + 500).with(0, y[0] + 5) }));
  expect(judge(frames)[300].suspects.slice(0, 2)).toEqual([4, 0]);
});

test('an alarm ends within 40 rows of its cause, however gross that was', () => {
  const judged = judge(tampered(rows, 0, 200, (reading, i) => (i < 300 ? 1e300 : reading)));
  expect(alarmShare(judged.slice(200, 300))).toBe(1);
  expect(alarmShare(judged.slice(340))).toBeLessThan(0.05);
});

test('a fault that shows on every third row alarms without a break', () => {
  const judged = judge(tampered(rows, 4, 300, (reading, i) => (i % 3 === 0 ? reading + 20 * (-1) ** i : reading)));
  expect(alarmShare(judged.slice(312))).toBe(1);
});

test('a frozen sensor is named as frozen, even one that nothing else predicts', () => {
  const judged = judge(tampered(rows, 4, 300, () => 230.123));
  expect(alarmShare(judged.slice(306))).toBe(1);
  expect(judged[320].explanation[0]).toMatchObject({ name: 'voltage', direction: 'frozen' });
});

test('a sensor replaced by a smooth signal is too quiet', () => {
  const judged = judge(tampered(rows, 4, 300, reading => 230 + (reading - 230) / 50));
  expect(alarmShare(judged.slice(400))).toBe(1);
  expect(judged[450].explanation[0]).toMatchObject({ name: 'voltage', direction: 'frozen' });
});

test('a replay of every sensor is found, though its residuals are healthy', () => {
  const judged = judge(framesOf([...rows.slice(0, 400), ...rows.slice(100, 300)]));
  expect(alarmShare(judged.slice(430))).toBe(1);
  expect(judged[500].explanation[0].direction).toBe('replayed');
});

test('missing cells raise no false alarms, and leave the other channels judged', () => {
  const random = new Random(3);
  const holed = rigRows(3, 4000).map((row, i) =>
    row.map((y, j) => (random.uniform() < 0.1 || (j === 3 && i % 500 < 200) ? Number.NaN : y)),
  );
  expect(alarmShare(judge(framesOf(holed)))).toBeLessThan(0.02);
  expect(alarmShare(judge(tampered(holed, 0, 100, y => y + 4)).slice(120))).toBeGreaterThan(0.95);
});

test('a row with no readings has no score, and the rows after it are not taken for a jump', () => {
  const judged = judge(rigRows(4, 4000).map((y, i) => ({ y: i % 50 < 10 ? y.map(() => null) : y })));
  expect(judged.map(({ score }) => score === null)).toEqual(judged.map((_, i) => i % 50 < 10));
  expect(alarmShare(judged.filter((_, i) => i % 50 === 10))).toBeLessThan(0.05);
});

test.each([3_600_000, -3_600_000])('a step of %i ms in time is a gap and not a jump, and is told', step => {
  const pieces = Array.from({ length: 40 }, (_, piece) => rigRows(10 + piece, 80).slice(50));
  const frames = pieces.flatMap((piece, p) => piece.map((y, i) => ({ y, t: p * step + 1000 * i })));
  const firsts = judged => judged.filter((_, i) => i > 0 && i % 30 === 0);
  expect(alarmShare(firsts(judge(frames)))).toBeLessThan(0.06);
  expect(alarmShare(firsts(judge(frames.map(({ y }) => ({ y })))))).toBeGreaterThan(0.2);
  expect(judge(frames).flatMap(({ notices }) => notices.map(({ kind }) => kind))).toEqual(Array(39).fill('gap'));
});

test('an impossible reading alarms in the very first row', () => {
  expect(judge([{ y: rows[0].with(1, 40) }])[0]).toMatchObject({ alarm: true, suspects: [1] });
});

test('where every row comes after a gap, none passes as judged, but an impossible reading still alarms', () => {
  const judged = judge(rows.map((y, i) => ({ y: i === 300 ? y.with(1, 8) : y, t: 7000 * i })));
  expect(judged[300]).toMatchObject({ alarm: true, suspects: [1] });
  expect(judged.slice(10).filter(({ score }) => score !== null)).toEqual([judged[300]]);
  expect(judged.flatMap(({ notices }) => notices).at(-1).message).toMatch(/every 7 s.*too far apart to judge/);
});

test('a meter that counts whole units is not taken as rounded when its jitter stops', () => {
  const random = new Random(7);
  const counted = (seed, jitter) =>
    rigRows(seed, 1000).map(y => y.with(0, Math.round(y[0]) + jitter * (random.uniform() - 0.5)));
  const counting = fitMonitor({ columns: RIG_COLUMNS, rows: counted(1, 0.004) });
  expect(through(monitor(counting), framesOf(counted(2, 0))).flatMap(({ notices }) => notices)).toEqual([]);
});

test('rows at another rate are told once', () => {
  const notices = judge(rows.map((y, i) => ({ y, t: 3000 * i }))).flatMap(frame => frame.notices);
  expect(notices).toEqual([{ kind: 'interval', message: expect.stringMatching(/every 3 s.*every 1 s/) }]);
});

test.each([0, 1000])('readings rounded from row %i on are told once, and raise no false alarms', first => {
  const judged = judge(
    framesOf(rigRows(5, 4000).map((y, i) => (i < first ? y : y.map((r, j) => Number(r.toFixed(j === 1 ? 1 : 0)))))),
  );
  expect(alarmShare(judged)).toBeLessThan(0.02);
  expect(judged.flatMap(({ notices }) => notices)).toEqual([
    { kind: 'resolution', message: expect.stringContaining('"flow" (to 1)') },
  ]);
});

test('the residual and its covariance serve a detector that follows', () => {
  const judged = through(pipe(monitor(model), chiSquare({ falseAlarmRate: 0.01 })), framesOf(rigRows(6, 5000)));
  const mean = judged.reduce((sum, { statistic }) => sum + statistic, 0) / judged.length;
  expect(Math.abs(mean - 5)).toBeLessThan(0.3);
  expect(judged[9].residual).toEqual(judged[9].y.map((y, i) => y - judged[9].expected[i]));
});

test('a localiser that follows blames the group of sensors that lies', () => {
  const groups = [{ channels: [0, 1] }, { channels: [2, 3] }, { channels: [4] }];
  const covariance = judge(framesOf(rows))[50].residualCovariance;
  const graph = pipe(monitor(model), localise({ covariance, groups, falseAlarmRate: 0.001 }));
  const judged = through(
    graph,
    tampered(rows, 4, 300, reading => reading + 4),
  );
  expect(judged[330].verdicts[1]).toMatchObject({ alarm: true, suspects: [2] });
});

test('whatever the readings, the score is finite, and null only where all are missing', () => {
  const reading = fc.oneof(fc.double({ noDefaultInfinity: true }), fc.constantFrom(null, 0, 30, 4));
  fc.assert(
    fc.property(fc.array(fc.array(reading, { minLength: 5, maxLength: 5 }), { minLength: 20, maxLength: 40 }), ys => {
      for (const { y, score, expected, suspects, explanation } of judge(framesOf(ys))) {
        expect(y.every(entry => entry === null || Number.isNaN(entry)) ? score === null : Number.isFinite(score)).toBe(
          true,
        );
        expect([...expected, ...explanation.map(each => each.expected)].every(Number.isFinite)).toBe(true);
        expect(explanation.map(({ channel }) => channel)).toEqual(suspects);
      }
    }),
    { numRuns: runs(40) },
  );
});

test('a frame of the wrong length is refused by step', () => {
  expect(() => judge([{ y: rows[0] }, { y: [1, 2] }])).toThrow(/monitor, step 1: y is .*5 entries/);
});
