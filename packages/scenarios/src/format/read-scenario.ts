import { checkFormat, checkSchema } from '@residua/core';
import { checkSize, MOST, requireAtMost } from './limits.js';
import type { Scenario } from './scenario.js';
import { validate } from './scenario.validator.js';

/** Checks data from outside, such as a parsed file, against the schema and the limits of size. */
export function readScenario(data: unknown): Scenario {
  checkFormat(data, { format: 'residua-scenario', version: 1, what: 'scenario', code: 'INVALID_SCENARIO' });
  checkSize(data);
  checkSchema(validate, data, { code: 'INVALID_SCENARIO', root: 'scenario' });
  const scenario = data as Scenario;
  requireAtMost('scenario.steps', scenario.steps ?? 0, MOST.steps);
  return scenario;
}

/** The length of a run. A study's limits and its runs must agree on it. */
export function stepsOf(scenario: Scenario): number {
  return scenario.steps ?? 1000;
}
