import { monitor } from 'residua';
import { expect, test } from 'vitest';
import { batadal, framesOf, tableOf } from '../bench/detection/data-sets.js';
import { library, modelOf, pca } from '../bench/detection/judges.js';
import {
  scoreBatadal,
  scoreSkabHealthy,
  scoreSkabValve,
  scoreTennesseeEastman,
} from '../bench/detection/public-data.js';
import { through } from './support/collect.js';
import { needData } from './support/needs.js';

test('on the pump rig, a closing valve is found with few false alarms, and better than by PCA', async context => {
  const folder = needData(context);
  const { f1, falseAlarms } = await scoreSkabValve(folder, library);
  expect(f1).toBeGreaterThanOrEqual(0.83);
  expect(falseAlarms).toBeLessThanOrEqual(0.12);
  expect(f1).toBeGreaterThan((await scoreSkabValve(folder, pca)).f1);
});

test('on the drifting pump rig, healthy rows seldom alarm', async context => {
  const folder = needData(context);
  expect(await scoreSkabHealthy(folder, library, 2000)).toBeLessThanOrEqual(0.02);
  expect(await scoreSkabHealthy(folder, library, 4700)).toBeLessThanOrEqual(0.02);
});

test('on the water network, all seven attacks are found, and six or more are located', async context => {
  const { S, found, located } = await scoreBatadal(needData(context), library);
  expect(S).toBeGreaterThanOrEqual(0.97);
  expect(found).toBe(7);
  expect(located).toBeGreaterThanOrEqual(6);
}, 120_000);

test('on the water network, no flow or level is expected to be negative or far over its healthy highest', async context => {
  const trial = batadal(needData(context));
  const [model, healthy, judged] = [await modelOf(trial), await tableOf(trial.healthy), await tableOf(trial.judged)];
  const highest = model.channels.map(name => Math.max(...framesOf(healthy, [name]).map(({ y }) => y[0])));
  const explained = through(monitor(model), framesOf(judged, model.channels))
    .flatMap(({ explanation }) => explanation)
    .filter(({ name }) => /^[FL]_/.test(name));
  expect(explained.length).toBeGreaterThan(100);
  expect(explained.filter(({ channel, expected }) => expected < 0 || expected > 1.3 * highest[channel])).toEqual([]);
}, 120_000);

test('on the chemical plant, nearly every faulty row alarms, and hardly a healthy one', async context => {
  const { found, falseAlarms } = await scoreTennesseeEastman(needData(context), library);
  expect(found).toBeGreaterThanOrEqual(0.985);
  expect(falseAlarms).toBeLessThanOrEqual(0.015);
}, 120_000);
