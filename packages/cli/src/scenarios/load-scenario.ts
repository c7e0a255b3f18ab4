import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, nearestName, ResiduaError } from '@residua/core';
import {
  builtInScenario,
  builtInScenarioNames,
  readScenario,
  type Scenario,
  type ScenarioParts,
} from '@residua/scenarios';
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

/** The default export of the module that `--parts` names. Only this flag runs code; a scenario never can. */
export async function loadParts(path: string | undefined): Promise<ScenarioParts | undefined> {
  if (path === undefined) return undefined;
  const loaded = await import(pathToFileURL(resolve(path)).href).catch((cause: Error) => {
    throw new ResiduaError(
      'FILE_ACCESS',
      `--parts ${path} could not be loaded: ${String(cause?.message).split('\n')[0]}`,
      { cause },
    );
  });
  if (typeof loaded.default === 'object' && loaded.default !== null) return loaded.default;
  throw new ResiduaError(
    'INVALID_OPTION',
    `--parts ${path} must export its parts by default, as in { detectors: { … } }.`,
  );
}
