import { readFileSync } from 'node:fs';
import { ResiduaError } from '@residua/core';
import { type ConnectionOptions, fileError } from '@residua/io';
import type { LiveFlags } from './live-flags.js';

export function readSecretFile(path: string | undefined): string | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path, 'utf8');
  } catch (error) {
    throw fileError('read', path as string, error);
  }
}

/** A password comes from the environment, because any user of the machine can read a command line. */
export function credentials(broker: 'MQTT' | 'NATS', flags: LiveFlags): Omit<ConnectionOptions, 'onStatus'> {
  if ((flags.cert === undefined) !== (flags.key === undefined)) {
    throw new ResiduaError('INVALID_OPTION', '--cert and --key go together.');
  }
  const [ca, cert, key] = [flags.ca, flags.cert, flags.key].map(readSecretFile);
  return {
    username: process.env[`RESIDUA_${broker}_USERNAME`] || undefined,
    password: process.env[`RESIDUA_${broker}_PASSWORD`] || undefined,
    tls: ca === undefined && cert === undefined ? undefined : { ca, cert, key },
  };
}
