import { Random } from '@residua/math';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deliveredRate, PLANTS } from '../../../bench/detection/simulated-plants.js';
import { through } from '../../../test/support/collect.js';
import { alarmShare, RIG_COLUMNS as columns, framesOf, rigRows, tampered } from '../../../test/support/rig.js';
import { runs } from '../../../test/support/runs.js';
import { fitMonitor } from './fit-monitor.js';
import { monitor } from './monitor.js';

const rows = rigRows(1, 2000);
const later = rigRows(2, 4000);
const clean = fitMonitor({ columns, rows });
const judge = (model, frames) => through(monitor(model), frames);
const biased = tampered(later, 0, 100, y => y + 4);
const biasFound = model => alarmShare(judge(model, biased).slice(120));
const withColumns = extra => ({
  columns: [...columns, ...Object.keys(extra)],
  rows: rows.map((row, i) => [...row, ...Object.values(extra).map(make => make(i))]),
});

test.each(Object.keys(PLANTS))('on a healthy plant (%s), the rate delivered is within a factor of two of 1%', name => {
  const rates = [11, 12, 13].map(seed => deliveredRate(PLANTS[name], seed, 0.01, 5000, 8000));
  const mean = (rates[0] + rates[1] + rates[2]) / 3;
  expect(mean).toBeGreaterThan(0.005);
  expect(mean).toBeLessThan(0.02);
});

test('the predictor and the noise are those of the plant', () => {
  const random = new Random(1);
  let [a, b] = [0, 0];
  const made = Array.from({ length: 20_000 }, () => {
    [a, b] = [0.7 * a + random.gaussian(), 0.5 * a - 0.3 * b + 2 * random.gaussian()];
    return [10 + a, b];
  });
  const model = fitMonitor({ columns: ['a', 'b'], rows: made });
  const past = Array.from({ length: 10 }, () => [10, 0]);
  expect(judge(model, framesOf([...past, [11, 2], [10, 0]])).at(-1).expected).toEqual([
    expect.closeTo(10.7, 1),
    expect.closeTo(-0.1, 1),
  ]);
  expect(model.columns.map(({ noise }) => noise)).toEqual([expect.closeTo(1, 1), expect.closeTo(2, 1)]);
  expect(model.columns[0].explained).toBeCloseTo(0.49, 1);
});

test('each column gets its role, and only signals are watched', () => {
  const random = new Random(2);
  const healthy = withColumns({
    bearing: i => 40 + i / 100 + 0.1 * random.gaussian(),
    pump: i => (i % 70 < 30 ? 1 : 0),
    'Pump 3 fault': () => 0,
    is_anomaly: () => 0,
    n: i => i + 1,
    hours: i => 1200 + i / 3600,
    comment: () => Number.NaN,
    spare: () => random.gaussian(),
  });
  const model = fitMonitor(healthy, { ignore: ['spare'] });
  expect(model.columns.slice(4).map(({ role }) => role)).toEqual([
    'sensor',
    'drifting',
    'switch',
    'constant',
    'label',
    'counter',
    'counter',
    'empty',
    'ignored',
  ]);
  expect(model.channels).toEqual([...columns, 'bearing', 'pump', 'Pump 3 fault']);
  expect(fitMonitor(healthy, { watch: ['is_anomaly'] }).channels).toContain('is_anomaly');
});

test('a label changes nothing in the model', () => {
  expect(fitMonitor(withColumns({ 'Attack flag': i => (i % 400 < 9 ? 1 : 0) })).parameters).toEqual(clean.parameters);
});

test('a pump that never ran while healthy is evidence when it runs', () => {
  const judged = judge(
    fitMonitor(withColumns({ standby: () => 0 })),
    later.slice(0, 200).map((y, i) => ({ y: [...y, i < 100 ? 0 : 1] })),
  );
  expect(alarmShare(judged.slice(100))).toBe(1);
  expect(judged[150].explanation[0]).toMatchObject({
    name: 'standby',
    reading: 1,
    expected: expect.closeTo(0, 6),
    direction: 'high',
  });
});

test('a copied column is no obstacle, and its disagreement alarms', () => {
  const model = fitMonitor(withColumns({ copy: i => 2 * rows[i][0] }));
  const judged = judge(
    model,
    later.slice(0, 2000).map((y, i) => ({ y: [...y, 2 * y[0] + (i < 1900 ? 0 : 0.05)] })),
  );
  expect(alarmShare(judged.slice(0, 1900))).toBeLessThan(0.025);
  expect(alarmShare(judged.slice(1900))).toBe(1);
});

test('a pump that runs at a level where it always stopped alarms', () => {
  const tank = (seed, stop, length) => {
    const random = new Random(seed);
    let [level, pump] = [3, 0];
    return Array.from({ length }, () => {
      pump = level > stop ? 0 : level < 2 || random.uniform() < 0.02 ? 1 : pump;
      // Rain fills the tank too, so a high level is nothing unusual while the pump is off.
      level = Math.min(6, level + (pump ? 0.05 : -0.02 + (level > 4.05 ? 0.15 : 0.02) * random.gaussian()));
      return [level, pump];
    });
  };
  const model = fitMonitor({ columns: ['level', 'pump'], rows: tank(1, 4, 6000) });
  const overfilling = judge(model, framesOf(tank(2, 5, 1000))).filter(({ y }) => y[1] === 1 && y[0] > 4.4);
  expect(overfilling.length).toBeGreaterThan(20);
  expect(alarmShare(overfilling)).toBe(1);
  expect(overfilling[0].explanation[0]).toMatchObject({
    name: 'level',
    direction: 'high',
    expected: expect.closeTo(4, 1),
  });
});

test('a drifting channel may drift on, but a jump in it keeps alarming until it comes back', () => {
  const random = new Random(3);
  const warming = i => 40 + i / 500 + 0.1 * random.gaussian();
  const model = fitMonitor(withColumns({ bearing: warming }));
  const judged = judge(
    model,
    later.map((y, i) => ({ y: [...y, warming(2000 + i) + (i >= 3000 && i < 3200 ? 3 : 0)] })),
  );
  expect(alarmShare(judged.slice(0, 3000))).toBeLessThan(0.02);
  expect(alarmShare(judged.slice(3000, 3200))).toBe(1);
  expect(judged[3100].explanation[0]).toMatchObject({
    name: 'bearing',
    direction: 'high',
    expected: expect.closeTo(50, 0),
  });
  expect(alarmShare(judged.slice(3250))).toBeLessThan(0.03);
});

test('a drifting channel is not followed up a ramp much faster than its drift', () => {
  const random = new Random(3);
  const warming = i => 40 + i / 500 + 0.1 * random.gaussian();
  const model = fitMonitor(withColumns({ bearing: warming }));
  const frames = later.slice(0, 600).map((y, i) => ({ y: [...y, warming(2000 + i) + 0.03 * Math.max(i - 200, 0)] }));
  expect(alarmShare(judge(model, frames).slice(300))).toBe(1);
});

test('a trend that is still small beside the noise is taken for drift', () => {
  const random = new Random(4);
  const model = fitMonitor(withColumns({ fouling: i => i / 1000 + random.gaussian() }));
  expect(model.columns[5].role).toBe('drifting');
});

test('a small signal raises no false alarms where one export rounds it away and the other does not', () => {
  const fine = all => all.map(row => row.with(4, row[4] / 6000));
  const coarse = (all, digits) => fine(all).map(row => row.map(y => Number(y.toFixed(digits))));
  expect(alarmShare(judge(fitMonitor({ columns, rows: fine(rows) }), framesOf(coarse(later, 1))))).toBeLessThan(0.02);
  expect(alarmShare(judge(fitMonitor({ columns, rows: coarse(rows, 2) }), framesOf(fine(later))))).toBeLessThan(0.02);
});

test('a few bad rows in the healthy data are told, and cost little sensitivity', () => {
  const spoilt = rows.map((row, i) =>
    i % 400 === 17 ? row.with(0, -9999) : i % 400 === 200 ? row.with(2, row[2] + 6) : row,
  );
  const model = fitMonitor({ columns, rows: spoilt });
  expect(model.warnings.join(' ')).toMatch(/5 readings .*"flow".*rows far from .*201/);
  for (const channel of [0, 2])
    expect(model.columns[channel].smallestBias).toBeLessThan(1.3 * clean.columns[channel].smallestBias);
});

test.each([0.02, 0.3])('healthy data with a share %f of missing cells give a sound model', share => {
  const random = new Random(4);
  const holed = all => all.map(row => row.map(y => (random.uniform() < share ? null : y)));
  const model = fitMonitor({ columns, rows: holed(rows) });
  expect(alarmShare(judge(model, framesOf(holed(later))))).toBeLessThan(0.02);
  expect(alarmShare(judge(model, framesOf(later)))).toBeLessThan(0.02);
  expect(biasFound(model)).toBeGreaterThan(0.95);
});

test('several exports, with their columns in any order, are one export with gaps in its time', () => {
  const parts = [rows.slice(0, 700), later.slice(1000, 1600)];
  const several = fitMonitor([
    { columns, rows: parts[0] },
    { columns: columns.toReversed(), rows: parts[1].map(row => row.toReversed()) },
  ]);
  const times = parts.flatMap((part, p) => part.map((_, i) => 1e6 * p + i));
  expect(fitMonitor({ columns, rows: parts.flat(), times }).parameters).toEqual(several.parameters);
  expect(fitMonitor({ columns, rows: parts.flat() }).parameters).not.toEqual(several.parameters);
});

test('scores do not depend on the units', () => {
  const [healthy, judged] = [rows.slice(0, 400), later.slice(0, 60)];
  const scores = convert =>
    judge(fitMonitor({ columns, rows: healthy.map(convert) }), framesOf(judged.map(convert))).map(({ score }) => score);
  const original = scores(row => row).map(score => expect.closeTo(score, 3));
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -30, max: 30 }), { minLength: 5, maxLength: 5 }), powers => {
      expect(scores(row => row.map((y, j) => (y - 7) * (-3) ** powers[j]))).toEqual(original);
    }),
    { numRuns: runs(8) },
  );
});

test('one lying sensor among a hundred is not diluted', () => {
  const random = new Random(5);
  const noise = length => Array.from({ length }, () => Array.from({ length: 100 }, () => random.gaussian()));
  const model = fitMonitor({ columns: Array.from({ length: 100 }, (_, j) => `s${j}`), rows: noise(1500) });
  // That adds 4 to a joint energy whose standard deviation is 14.
  const judged = judge(
    model,
    tampered(noise(300), 42, 100, y => y + 2),
  ).slice(150);
  expect(judged.filter(({ suspects }) => suspects[0] === 42).length / judged.length).toBeGreaterThan(0.9);
}, 60_000);

test('the limit from moments is stricter than the empirical one, and still finds a fault', () => {
  const model = fitMonitor({ columns, rows }, { threshold: 'moments' });
  expect(alarmShare(judge(model, framesOf(later)))).toBeLessThan(alarmShare(judge(clean, framesOf(later))));
  expect(biasFound(model)).toBeGreaterThan(0.95);
});

test('fit warns of too few rows for the rate, and of unsteady data, and otherwise of nothing', () => {
  expect(clean.warnings).toEqual([]);
  expect(fitMonitor({ columns, rows }, { falseAlarmRate: 1e-4 }).warnings[0]).toMatch(/too few.*at least 50000/);
  const unsteady = rows.map((row, i) => (i < 1700 ? row : row.with(4, 230 + 2.5 * (row[4] - 230))));
  expect(fitMonitor({ columns, rows: unsteady }).warnings.join()).toMatch(/unsteady/);
});

test('fit warns of a plant that was still settling, and not of one that wanders both ways', () => {
  const withVoltage = level => rows.map((row, i) => row.with(4, row[4] + level(i / rows.length)));
  const [settling, wandering] = [time => 20 * time, time => 10 * Math.cos(2 * Math.PI * time)].map(level =>
    fitMonitor({ columns, rows: withVoltage(level) }),
  );
  expect([settling.columns[4].role, wandering.columns[4].role]).toEqual(['drifting', 'drifting']);
  expect(settling.warnings).toEqual([expect.stringContaining(`"${columns[4]}" went one way`)]);
  expect(wandering.warnings).toEqual([]);
});

test('progress runs from 0 to 1 and never goes back', () => {
  const fractions = [];
  fitMonitor({ columns, rows }, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
});

test('any table gives either a clear error, or a model that accepts most of it or says what it will not', () => {
  const kinds = [
    r => r.gaussian(),
    () => 0,
    r => r.integer(2),
    (r, i) => i + r.gaussian(),
    r => (r.uniform() < 0.01 ? 1e9 : 0),
    r => (r.uniform() < 0.6 ? null : r.integer(4)),
    (_, i) => Math.sin(i),
    r => 1e-200 * r.gaussian(),
    r => Math.exp(8 * r.gaussian()),
    (_, i) => (i > 60 ? 5 : null),
  ];
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 0, max: 300 }),
      fc.array(fc.constantFrom(...kinds), { minLength: 1, maxLength: 6 }),
      (seed, length, makers) => {
        const random = new Random(seed);
        const table = {
          columns: makers.map((_, j) => `c${j}`),
          rows: Array.from({ length }, (_, i) => makers.map(make => make(random, i))),
        };
        let model: ReturnType<typeof fitMonitor>;
        try {
          model = fitMonitor(table, {
            threshold: seed % 2 ? 'moments' : 'empirical',
            falseAlarmRate: seed % 3 ? 0.01 : 1e-12,
          });
        } catch (error) {
          return void expect(['TOO_FEW_ROWS', 'INVALID_TABLE'], String(error)).toContain(error.code);
        }
        const frames = framesOf(table.rows.map(row => model.channels.map(name => row[table.columns.indexOf(name)])));
        const share = alarmShare(judge(JSON.parse(JSON.stringify(model)), frames));
        if (!model.warnings.join().includes('will alarm')) expect(share).toBeLessThan(0.35);
      },
    ),
    { numRuns: runs(60) },
  );
});

test.each([
  [{ columns, rows: rows.slice(0, 10) }, {}, 'TOO_FEW_ROWS', /10 rows/],
  [{ columns, rows: rows.slice(0, 40) }, {}, 'TOO_FEW_ROWS', /at least 50/],
  [{ columns, rows: [...rows, [1]] }, {}, 'INVALID_TABLE', /rows\[2000\].*5 entries/],
  [{ columns, rows: rows.with(3, [1, '2', 3, 4, 5]) }, {}, 'INVALID_TABLE', /rows\[3\], column "pressure"/],
  [{ columns: columns.with(1, 'flow'), rows }, {}, 'INVALID_TABLE', /two columns named "flow"/],
  [{ columns, rows, times: [1] }, {}, 'INVALID_TABLE', /times/],
  [rows, {}, 'INVALID_TABLE', /columns, rows/],
  [{ columns, rows }, { ignore: columns }, 'INVALID_TABLE', /no column to watch/],
  [{ columns, rows }, { ignore: ['flwo'] }, 'MISSING_COLUMN', /nearest is "flow"/],
  [
    [
      { columns, rows },
      { columns: ['flow'], rows: [[1]] },
    ],
    {},
    'MISSING_COLUMN',
    /healthy\[1\] has no column "pressure"/,
  ],
  [{ columns, rows }, { falseAlarmRate: 1e-300 }, 'INVALID_OPTION', /at least 1e-12/],
  [{ columns, rows }, { falseAlarmRate: 1 }, 'INVALID_OPTION', /falseAlarmRate/],
  [
    { columns: Array.from({ length: 1001 }, (_, j) => `s${j}`), rows: Array(40).fill(Array(1001).fill(0)) },
    {},
    'LIMIT_EXCEEDED',
    /1000/,
  ],
])('bad input is refused with its cause (%#)', (healthy, options, code, message) => {
  expect(() => fitMonitor(healthy, options)).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});
