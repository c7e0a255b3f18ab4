import { existsSync } from 'node:fs';
import { describe, nearestName, ResiduaError } from '@residua/core';
import { builtInScenario, builtInScenarioNames, readScenario, type Scenario } from '@residua/scenarios';
import { loadJson } from '../files/load-json.js';

/** Whether an argument names a built-in scenario. A file of that name comes first. */
function isBuiltIn(source: string): boolean {
  return builtInScenarioNames().includes(source) && !existsSync(source);
}

/** A scenario from a file, or a built-in one by its name. */
export async function loadScenario(source: string): Promise<Scenario> {
  if (isBuiltIn(source)) return builtInScenario(source);
  if (/^\w[\w-]*$/.test(source) && !existsSync(source)) {
    const nearest = nearestName(source, builtInScenarioNames());
    throw new ResiduaError(
      'FILE_ACCESS',
      `${describe(source)} is neither a file nor a built-in scenario. The nearest is "${nearest}".`,
    );
  }
  return loadJson(source, 'INVALID_SCENARIO', readScenario);
}
