import { createRequire } from 'node:module';
import { ResiduaError } from '@residua/core';
import type * as FastCheck from 'fast-check';

// fast-check is an optional peer. A static import of a missing package fails before any code can say what to do.

function explained(cause: unknown): unknown {
  const { code } = cause as { code?: unknown };
  if (code !== 'MODULE_NOT_FOUND' && code !== 'ERR_MODULE_NOT_FOUND') return cause;
  const message = 'residua/testing needs fast-check. Install it with: npm install --save-dev fast-check';
  return new ResiduaError('MISSING_PEER', message, { cause });
}

let required: typeof FastCheck | undefined;

/** For arbitraries, which cannot wait. They work with any copy of fast-check. */
export function requireFastCheck(): typeof FastCheck {
  try {
    // The CommonJS build has an empty import.meta.
    required ??= createRequire(import.meta.url ?? __filename)('fast-check') as typeof FastCheck;
    return required;
  } catch (error) {
    throw explained(error);
  }
}

/** For running properties: the very copy that the user's tests import, so that `configureGlobal` applies. */
export async function importFastCheck(): Promise<typeof FastCheck> {
  try {
    return await import('fast-check');
  } catch (error) {
    throw explained(error);
  }
}
