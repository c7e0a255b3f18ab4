import { expect, test } from 'vitest';
import { library, pca } from '../bench/detection/judges.js';
import {
  scoreBatadal,
  scoreSkabHealthy,
  scoreSkabValve,
  scoreTennesseeEastman,
} from '../bench/detection/public-data.js';
import { needData } from './support/needs.js';

test('on the pump rig, a closing valve is found with few false alarms, and better than by PCA', async context => {
  const folder = needData(context);
  const { f1, falseAlarms } = await scoreSkabValve(folder, library);
  expect(f1).toBeGreaterThanOrEqual(0.82);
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

test('on the chemical plant, nearly every faulty row alarms, and hardly a healthy one', async context => {
  const { found, falseAlarms } = await scoreTennesseeEastman(needData(context), library);
  expect(found).toBeGreaterThanOrEqual(0.985);
  expect(falseAlarms).toBeLessThanOrEqual(0.015);
}, 120_000);
