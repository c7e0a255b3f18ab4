import { bufferCount, first, from, map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { expectMean } from '../../../../test/support/matrices.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { chiSquare, cusum, mewma, tooQuiet, windowedChiSquare } from './index.js';
import { patchy, residuals } from './residuals.fixture.js';

const during = change => (residual, k) => (k >= 100 && k < 200 ? residual.with(2, change(residual[2])) : residual);

describe.each([
  ['chiSquare', chiSquare, during(entry => entry + 0.8)],
  ['windowedChiSquare', options => windowedChiSquare({ window: 20, ...options }), during(entry => entry * 3)],
  ['cusum', cusum, during(entry => entry * 3)],
  ['mewma', mewma, during(entry => entry + 0.25)],
  ['tooQuiet', options => tooQuiet({ window: 20, ...options }), during(entry => entry / 10)],
])('%s', (name, make, attack) => {
  testOperatorContract(name, () => make({ falseAlarmRate: 0.01 }), [...residuals(60, 1, patchy)]);

  // Alarms come in runs, so the bound is taken from the spread between long batches.
  test.each([
    ['complete', undefined],
    ['patchy', patchy],
  ])('it delivers its false-alarm rate on %s frames', (_, alter) => {
    const rates = from(residuals(150_000, 2, alter)).pipe(
      make({ falseAlarmRate: 0.02 }),
      map(frame => Number(frame.alarm)),
      bufferCount(1500),
      map(alarms => alarms.reduce((a, b) => a + b) / alarms.length),
    );
    expectMean(collect(rates), 0.02);
  });

  test('it finds its kind of attack, names the channel, and falls silent afterwards', () => {
    const frames = through(make({ falseAlarmRate: 1e-6 }), residuals(400, 3, attack));
    const alarms = frames.filter(frame => frame.alarm);
    expect(alarms.length).toBeGreaterThan(60);
    expect(alarms.filter(frame => frame.k < 100 || frame.k > 260)).toEqual([]);
    expect(alarms.filter(frame => frame.suspects[0] === 2).length).toBeGreaterThan(0.95 * alarms.length);
  });

  test('a frame with no readings is not judged', () => {
    const frames = through(
      make({ falseAlarmRate: 0.01 }),
      residuals(40, 4, (residual, k) => (k === 30 ? residual.fill(Number.NaN) : residual)),
    );
    expect(frames[30]).toMatchObject({ score: null, alarm: false });
    expect(frames[31].score).toBeGreaterThanOrEqual(0);
  });

  test('one overflowing reading does not blind it for ever', () => {
    const frames = through(
      make({ falseAlarmRate: 1e-6 }),
      residuals(1500, 5, (residual, k) => (k === 3 ? [1e308, -1e308, 1e308] : residual)),
    );
    expect(frames.at(-1).score).toBeLessThan(1);
  });
});

test.each([
  ['cusum', cusum],
  ['mewma', mewma],
])('%s delivers its run length', (_, make) => {
  const detector = make({ runLength: 50 });
  const firstAlarm = seed =>
    collect(
      from(residuals(1e6, seed)).pipe(
        detector,
        first(frame => frame.alarm),
      ),
    )[0].k + 1;
  expectMean(
    Array.from({ length: 5000 }, (_, seed) => firstAlarm(seed)),
    50,
  );
});

test.each([
  [{}, 'cusum needs either falseAlarmRate or runLength'],
  [{ falseAlarmRate: 0.01, runLength: 100 }, 'and not both'],
  [{ runLength: 2 }, 'runLength is 2'],
  [{ runLength: 100, shift: 0 }, 'shift is 0'],
])('bad options are refused when the operator is made (%#)', (options, message) => {
  expect(() => cusum(options)).toThrow(message);
});

test('a residual that changes its length is refused', () => {
  const frames = [...residuals(1, 1), { residual: [1], residualCovariance: [[1]] }];
  expect(() => through(mewma({ runLength: 100 }), frames)).toThrow('residual has 1 entry, but earlier frames had 3.');
});
