import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ResiduaError } from '@residua/core';
import type { ScenarioParts } from '@residua/scenarios';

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
