import { describe, ResiduaError, requireFunction } from '@residua/core';
import type { Property } from './property.js';

/** Checks every property of a suite, and rejects with one `PROPERTY_FAILED` error that tells of all that failed. */
export async function assertAll(properties: Readonly<Record<string, Pick<Property, 'check'>>>): Promise<void> {
  const entries = Object.entries(properties ?? {});
  if (entries.length === 0) {
    const message = `The suite is ${describe(properties)} with no properties: give one such as estimatorProperties(make).`;
    throw new ResiduaError('INVALID_OPTION', message);
  }
  for (const [key, property] of entries) requireFunction(`${key}.check`, property?.check);

  const failed: string[] = [];
  // One bug often fails many properties in the same words. It is told once.
  const messages = new Map<string, string>();
  for (const [key, { check }] of entries) {
    const { failure } = await check();
    if (!failure) continue;
    failed.push(key);
    if (!messages.has(failure.problem)) messages.set(failure.problem, failure.message);
  }
  if (failed.length === 0) return;
  const summary = `${failed.length} of ${entries.length} properties failed: ${failed.join(', ')}.`;
  throw new ResiduaError('PROPERTY_FAILED', [summary, ...messages.values()].join('\n\n'));
}
