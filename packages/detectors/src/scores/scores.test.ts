import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { Scorecard, scores } from './index.js';

const framesOf = (alarms, labels) =>
  [...alarms].map((alarm, k) => ({ alarm: alarm === '1', truth: { attacked: labels[k] === '1' } }));
const log = framesOf('0100110000', '0011110011');

testOperatorContract('scores', scores, log);

test('the scores are those counted by hand', () => {
  expect(through(scores(), log)).toEqual([
    {
      frames: 10,
      truePositives: 2,
      falsePositives: 1,
      trueNegatives: 3,
      falseNegatives: 4,
      precision: 2 / 3,
      recall: 1 / 3,
      f1: 4 / 9,
      falseAlarmRate: 1 / 4,
      missedAlarmRate: 2 / 3,
      events: 2,
      eventsFound: 1,
      eventRecall: 1 / 2,
      meanDelay: 2,
      batadal: expect.closeTo((1 - (2 / 4 + 1) / 2 + (1 / 3 + 3 / 4) / 2) / 2, 14),
    },
  ]);
});

test('always alarming has the BATADAL score 0.75', () => {
  expect(through(scores(), framesOf('111111', '011010'))[0].batadal).toBe(0.75);
});

test('a ratio of nothing is null, and an unknown label is left out', () => {
  const [result] = through(scores({ label: frame => (frame.alarm ? null : false) }), log);
  expect(result).toMatchObject({ frames: 7, f1: null, recall: null, batadal: null, falseAlarmRate: 0 });
});

test('an event never spans two pooled runs', () => {
  const card = new Scorecard();
  card.add(true, true);
  card.endRun();
  card.add(false, true);
  expect(card.result()).toMatchObject({ events: 2, eventsFound: 1 });
});

test('frames with no label are an error', () => {
  expect(() => through(scores(), [{ alarm: false }])).toThrow('the label is missing');
});
