import { builtInScenario, scenarioDetector, simulate } from 'residua';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { expectClose } from '../../../../test/support/matrices.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import cart from '../format/fixtures/scenario-v1.json' with { type: 'json' };
import { withParameters } from '../format/with-parameters.js';

const frames = collect(simulate(cart));
const rows = frames.map(({ t, y, u, watermark }) => ({ t, y: [y[0] + 10, y[1], ...u, ...watermark] }));
const scoresOf = judged => judged.map(frame => frame.score);

testOperatorContract('scenarioDetector', () => scenarioDetector(cart), rows.slice(0, 20));

test('a log of a run gets the scores of that run, in the units of its columns', () => {
  const detector = scenarioDetector(cart);
  const judged = through(detector, rows);
  expect([detector.columns, detector.period]).toEqual([['position', 'speed', 'force', 'watermark1'], 100]);
  expectClose(scoresOf(judged), scoresOf(frames));
  expectClose(judged[200].expected[0], 10 + frames[200].prediction[0]);
});

test('a log whose inputs act after their row gets them too', () => {
  const leading = frames.map(({ t, y, command, watermark }) => ({ t, y: [y[0] + 10, y[1], ...command, ...watermark] }));
  expectClose(
    scoresOf(through(scenarioDetector(withParameters(cart, { 'columns.inputsAct': 'after' })), leading)),
    scoresOf(frames),
  );
});

test('rows that are absent are bridged like rows that are empty', () => {
  const isLost = ({ t }) => t >= 10_000 && t < 11_000;
  const empty = through(
    scenarioDetector(cart),
    rows.map(row => (isLost(row) ? { ...row, y: [null, null, null, 0] } : row)),
  );
  expectClose(
    scoresOf(
      through(
        scenarioDetector(cart),
        rows.filter(row => !isLost(row)),
      ),
    ),
    scoresOf(empty.filter(row => !isLost(row))),
  );
});

test.each(['drained-tank', 'tank-replay'])('the watermark of %s is tested on a log', name => {
  const run = collect(simulate(builtInScenario(name)));
  const detector = scenarioDetector(builtInScenario(name));
  const log = run.map(({ y, u, watermark }) => ({ y: [...y, ...u, ...watermark].slice(0, detector.columns.length) }));
  const firstAlarm = judged => judged.findIndex(frame => frame.alarm);
  expect(firstAlarm(run)).toBeGreaterThan(700);
  expect(firstAlarm(through(detector, log))).toBe(firstAlarm(run));
});

test("on a line the suspects are the stage's columns", () => {
  const scenario = withParameters(builtInScenario('production-line'), {
    'plant.attacks[0].snr': 8,
    detectors: [{ type: 'stageLikelihood', runLength: 200 }],
  });
  const detector = scenarioDetector(scenario);
  const last = through(
    detector,
    collect(simulate(scenario)).map(({ y }) => ({ y })),
  ).at(-1);
  expect(detector.columns[last.suspects[0]]).toBe('stage 2 sensor 1');
});

test('a scenario with no detector is refused', () => {
  expect(() => scenarioDetector({ ...cart, detectors: [] })).toThrow('scenario has no detectors');
});
