import { Random } from '@residua/math';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { alarmShare, framesOf } from '../../../../test/support/rig.js';
import { fitMonitor } from '../fit-monitor.js';
import { monitor } from '../monitor.js';

/** A pump that starts and stops at random, its flow, and a pressure of its own. */
function pumpRows(seed, length) {
  const random = new Random(seed, 'pump');
  let running = 0;
  return Array.from({ length }, () => {
    if (random.uniform() < 0.04) running = 1 - running;
    return [running, 0.5 + 1.7 * running + 0.05 * random.gaussian(), 3 + 0.1 * random.gaussian()];
  });
}

const model = fitMonitor({ columns: ['pump', 'flow', 'pressure'], rows: pumpRows(1, 3000) });
const later = pumpRows(2, 4000);
const judge = rows => through(monitor(model), framesOf(rows));

test('a pump may start and stop while its flow is missing', () => {
  expect(alarmShare(judge(later.map(y => y.with(1, null))))).toBeLessThan(0.02);
});

test('a pump may start and stop while its flow is rounded to half of its swing', () => {
  expect(alarmShare(judge(later.map(y => y.with(1, Math.round(y[1])))))).toBeLessThan(0.02);
});

test('a pump that reads as started with no flow alarms, also while another reading is missing', () => {
  const at = later.findIndex((y, i) => i > 100 && y[0] === 0 && later[i - 1][0] === 0);
  const judged = judge(later.slice(0, at + 1).map((y, i) => [i === at ? 1 : y[0], y[1], null]));
  expect([judged[at - 1].alarm, judged[at].alarm]).toEqual([false, true]);
});
