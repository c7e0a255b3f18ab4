import type { KvEntry } from '@nats-io/kv';
import { checkFormat, describe, ResiduaError } from '@residua/core';

/** The value of a key, checked; undefined if the key is missing or deleted. Every value has a `sequence`. */
export function readStored<Value>(entry: Pick<KvEntry, 'key' | 'value'> | null, format: string): Value | undefined {
  if (entry === null || entry.value.length === 0) return undefined;
  const damaged = (): ResiduaError =>
    new ResiduaError('INVALID_CHECKPOINT', `The key ${describe(entry.key)} is damaged.`);
  let stored: { sequence?: unknown };
  try {
    stored = JSON.parse(Buffer.from(entry.value).toString());
  } catch {
    throw damaged();
  }
  checkFormat(stored, { format, version: 1, what: 'worker state', code: 'INVALID_CHECKPOINT' });
  if (!Number.isSafeInteger(stored.sequence)) throw damaged();
  return stored as Value;
}
