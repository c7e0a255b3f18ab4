import { ResiduaError } from '@residua/core';

/** Loads an optional peer when it is first used, so that importing an entry point never fails for want of it. */
export async function loadPeer<Loaded>(
  purpose: string,
  packages: string,
  load: () => Promise<Loaded>,
): Promise<Loaded> {
  try {
    return await load();
  } catch (cause) {
    const code = (cause as { code?: unknown } | null)?.code;
    if (code !== 'ERR_MODULE_NOT_FOUND' && code !== 'MODULE_NOT_FOUND') throw cause;
    throw new ResiduaError('MISSING_PEER', `${purpose} needs a client library. Run: npm install ${packages}`, {
      cause,
    });
  }
}
