import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { alarmShare, rigRows, tampered } from '../../../../test/support/rig.js';
import { monitor } from '../monitor.js';
import { readMonitorModel } from './read-monitor-model.js';

// Fitted on `rigRows(1, 2000)`. Never refit it: it stands for the files that users have saved.
const stored = readFileSync(new URL('./fixtures/version-1.json', import.meta.url), 'utf8');

test('a model of format version 1 opens, and still tells a biased sensor from a healthy one', () => {
  const judged = through(
    monitor(JSON.parse(stored)),
    tampered(rigRows(2, 2200), 1, 2000, y => y + 0.5),
  );
  expect(alarmShare(judged.slice(0, 2000))).toBeLessThan(0.02);
  expect(alarmShare(judged.slice(2000))).toBe(1);
  expect(judged[2000].explanation[0]).toMatchObject({ name: 'pressure', direction: 'high' });
});

test.each([
  [model => delete model.format, 'INVALID_MODEL', /not a residua monitor model/],
  [model => (model.version = 2), 'NEWER_FORMAT', /upgrade/],
  [model => delete model.parameters.limits.energy, 'INVALID_MODEL', /limits has no "energy"/],
  [model => (model.parameters.limits.shift = 0), 'INVALID_MODEL', /limits\.shift is 0/],
  [model => (model.parameters.coefficients[1][2] = null), 'INVALID_MODEL', /coefficients\[1\]\[2\]/],
  [model => model.parameters.coefficients[3].pop(), 'INVALID_MODEL', /coefficients\[3\] has \d+ entries/],
  [model => model.channels.pop(), 'INVALID_MODEL', /5 entries and needs 4/],
  [model => (model.channels[1] = 'flow'), 'INVALID_MODEL', /two channels named "flow"/],
  [
    model => (model.parameters.curves = [{ channel: 0, terms: [{ factors: [1, 5], weight: 1 }], spread: 1 }]),
    'INVALID_MODEL',
    /curves\[0\] is about a channel/,
  ],
  [model => (model.parameters.covariance[2][2] = -1), 'INVALID_MODEL', /positive definite/],
  [model => (model.parameters.covariance[0][1] += 0.01), 'INVALID_MODEL', /symmetric/],
])('damage is refused by name: %s', (damage, code, message) => {
  const model = JSON.parse(stored);
  damage(model);
  expect(() => readMonitorModel(model)).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});

test.each([null, undefined, 3, [], 'model'])('%j is no model', value => {
  expect(() => monitor(value)).toThrow(/not a residua monitor model/);
});
