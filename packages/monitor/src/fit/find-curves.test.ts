import { readFileSync } from 'node:fs';
import { Random } from '@residua/math';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { alarmShare, framesOf, tampered } from '../../../../test/support/rig.js';
import { runs } from '../../../../test/support/runs.js';
import { fitMonitor } from '../fit-monitor.js';
import { monitor } from '../monitor.js';

const NOISE = 0.01;
const columns = ['opening', 'booster', 'flow'];

/** A flow meter behind a valve whose opening is known exactly, and stays between 0 and 1. */
function valveRows(law, seed, length) {
  const random = new Random(seed, 'valve');
  let [demand, booster] = [0, 0];
  return Array.from({ length }, () => {
    demand = 0.9 * demand + 0.3 * random.gaussian();
    if (random.uniform() < 0.05) booster = 1 - booster;
    const opening = (1 + Math.tanh(demand)) / 2;
    return [opening, booster, law(opening, booster) + NOISE * random.gaussian()];
  });
}

const fit = (law, seed = 1, length = 3000) => fitMonitor({ columns, rows: valveRows(law, seed, length) });

const LAWS = {
  'an equal-percentage valve': opening => 10 ** (opening - 0.5),
  'a gain that depends on a switch': (opening, booster) => (1 + booster) * opening,
  'a curve that depends on a switch': (opening, booster) => (1 + booster) * opening ** 2,
};

describe.each(Object.entries(LAWS))('%s', (_, law) => {
  const model = fit(law);
  const later = valveRows(law, 2, 4000);
  const judge = frames => through(monitor(JSON.parse(JSON.stringify(model))), frames);

  test('is learnt down to the meter’s own noise', () => {
    // A spread from 3,000 rows has a standard error of 1.3%.
    expect(Math.abs(model.columns[2].noise / NOISE - 1)).toBeLessThan(0.06);
  });

  test('keeps the rate within a factor of two', () => {
    expect(alarmShare(judge(framesOf(later)))).toBeLessThan(0.02);
  });

  test('lets a bias of four times the noise be found, with the true flow as the expected one', () => {
    const judged = judge(tampered(later.slice(0, 400), 2, 200, y => y + 4 * NOISE)).slice(210);
    expect(alarmShare(judged)).toBeGreaterThan(0.95);
    const errors = judged.flatMap(({ y, explanation }) =>
      explanation.filter(({ name }) => name === 'flow').map(({ expected }) => Math.abs(expected - law(y[0], y[1]))),
    );
    expect(errors.length).toBeGreaterThan(0.9 * judged.length);
    expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(NOISE);
  });

  test.each([0, 1, 2])('raises no more false alarms while channel %i comes and goes', channel => {
    const random = new Random(3);
    const gappy = later.map(y => (random.uniform() < 0.3 ? y.with(channel, null) : y));
    expect(alarmShare(judge(framesOf(gappy)))).toBeLessThan(0.02);
  });

  test('raises no more false alarms when the opening is rounded', () => {
    const rounded = later.map(y => y.with(0, Number(y[0].toFixed(1))));
    expect(alarmShare(judge(framesOf(rounded)))).toBeLessThan(0.02);
  });
});

test('a straight relation gets no curve', () => {
  const slope = fc.integer({ min: -5, max: 5 });
  fc.assert(
    fc.property(fc.nat(), slope, slope, fc.integer({ min: 400, max: 1500 }), (seed, a, b, length) => {
      expect(fit((opening, booster) => a * opening + b * booster, seed, length).parameters.curves).toBeUndefined();
    }),
    { numRuns: runs(20) },
  );
});

test('a stored model of format version 1 keeps its curve', () => {
  // Fitted on the third law. Never refit it: it stands for the files that users have saved.
  const stored = JSON.parse(readFileSync(new URL('../model/fixtures/version-1-curved.json', import.meta.url), 'utf8'));
  const rows = valveRows(LAWS['a curve that depends on a switch'], 2, 2200);
  const judged = through(
    monitor(stored),
    tampered(rows, 2, 2000, y => y + 4 * NOISE),
  );
  expect(alarmShare(judged.slice(0, 2000))).toBeLessThan(0.02);
  expect(alarmShare(judged.slice(2010))).toBeGreaterThan(0.95);
});
