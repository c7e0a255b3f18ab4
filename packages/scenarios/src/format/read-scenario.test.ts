import fc from 'fast-check';
import { buildScenario, ResiduaError, simulate } from 'residua';
import { take } from 'rxjs';
import { expect, test } from 'vitest';
import { collect } from '../../../../test/support/collect.js';
import { runs } from '../../../../test/support/runs.js';
import cart from './fixtures/scenario-v1.json' with { type: 'json' };
import { withParameters } from './with-parameters.js';

const nested = depth =>
  depth === 0 ? { type: 'chiSquare' } : { type: 'inParallel', branches: { a: { detectors: [nested(depth - 1)] } } };

test.each([
  [
    { 'detectors[0].type': 'chisquare' },
    'scenario.detectors[0].type is "chisquare", which is unknown. The nearest is "chiSquare".',
  ],
  [
    { 'detectors[1].runlength': 5 },
    'scenario.detectors[1] has the unknown key "runlength". The nearest is "runLength".',
  ],
  [{ atackers: [] }, 'scenario has the unknown key "atackers". The nearest is "attackers".'],
  [
    { 'plant.model.time': 'continous' },
    'scenario.plant.model.time is "continous": it must be "discrete" or "continuous".',
  ],
  [{ 'plant.model.A[1][0]': '0' }, 'scenario.plant.model.A[1][0] is "0": it must be of type number.'],
  [{ 'plant.model.C': [[1, 0, 0]] }, 'scenario.plant: C is 1×3 but A is 2×2'],
  [{ 'controller.Q': null }, 'scenario.controller has no "Q".'],
  [{ 'detectors[0].falseAlarmRate': 5 }, 'scenario.detectors[0]: falseAlarmRate is 5'],
  [{ controller: null }, 'scenario.watermark: it needs a controller'],
  [{ 'detectors[0]': { type: 'glhad', runLength: 200 } }, 'it needs a plant of type productionLine'],
  [
    { 'attackers[0]': { type: 'stealthyAttack', against: 'suden' } },
    'there is no detector "suden". The nearest is "sudden".',
  ],
  [{ 'columns.inputs': ['a', 'b'] }, 'scenario.columns.inputs has 2 names: it needs 1.'],
  [{ 'columns.inputs': ['speed'] }, 'scenario.columns has "speed" twice.'],
  [{ 'plant.noise': () => 1 }, 'scenario.plant.noise is a function, but a scenario holds only JSON data.'],
  [{ version: 2 }, 'upgrade residua'],
  [{ format: 'residua-monitor' }, 'This is not a residua scenario'],
  [{ 'plant.model.A': Array(401).fill([0]) }, 'The longer side of scenario.plant.model.A is 401: the limit is 400.'],
  [{ steps: 1e12 }, 'scenario.steps is 1000000000000: the limit is 2000000000.'],
  [{ detectors: [nested(50)] }, 'The nesting at scenario.detectors[0].branches'],
  [{ detectors: Array(100).fill({ type: 'chiSquare', falseAlarmRate: 0.1 }) }, 'The number of parts is 65'],
])('a bad scenario is refused with its path (%#)', (changes, message) => {
  expect(() => buildScenario(withParameters(cart, changes))).toThrow(message);
});

test('a parameter must lead somewhere, and can never reach a prototype', () => {
  expect(() => withParameters(cart, { 'atackers[0].bias': 1 })).toThrow(
    'there is no "atackers", and the nearest is "attackers"',
  );
  expect(() => withParameters(cart, { 'attackers[5].bias': 1 })).toThrow('there is no "5"');
  expect(() => withParameters(cart, { '__proto__.polluted': 1 })).toThrow('leads nowhere');
  expect(Object.getPrototypeOf(withParameters(cart, JSON.parse('{"__proto__":{"a":1}}')))).toBe(Object.prototype);
});

const pathsOf = (value, path) =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([key, item]) => [path + key, ...pathsOf(item, `${path}${key}.`)])
    : [];

test('whatever is put anywhere in a scenario, it runs or gives a ResiduaError', () => {
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(0, -1, 1e-300, 1e308, 2 ** 53, [], [[]], [[0]], {}, '__proto__', 'toString'),
  );
  fc.assert(
    fc.property(fc.constantFrom(...pathsOf(cart, '')), odd, (path, value) => {
      try {
        collect(simulate(withParameters(cart, { [path]: value })).pipe(take(5)));
      } catch (error) {
        if (!(error instanceof ResiduaError)) throw error;
      }
    }),
    { numRuns: runs(400) },
  );
});
