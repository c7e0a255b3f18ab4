import * as residua from 'residua';
import { expect, test } from 'vitest';
import { builtInParts } from '../parts/index.js';
import { scenarioSchema } from './scenario-schema.js';

// After a change to a part's options, run this file with --update.
test('the schema that ships is the one that the parts describe', async () => {
  await expect(`${JSON.stringify(scenarioSchema(), null, 1)}\n`).toMatchFileSnapshot('scenario.schema.json');
});

const types = Object.values(builtInParts()).flatMap(Object.keys);

test('every type is the name of a function of the library', () => {
  expect(types.filter(type => !Object.keys(residua).includes(type))).toEqual([]);
});

test('every attacker, filter, watermark and detector of the library can be named', () => {
  const parts = Object.keys(residua).filter(name =>
    /^(?!design|logged|scenario).*(Attack|Filter|Watermark|Detector)$/.test(name),
  );
  expect(parts.length).toBeGreaterThan(15);
  expect(parts.filter(name => !types.includes(name))).toEqual([]);
});
