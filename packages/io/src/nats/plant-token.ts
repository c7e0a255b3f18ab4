import { describe, ResiduaError } from '@residua/core';

export const LONGEST_ID = 256;

/**
 * A plant's id as one token that is valid both in a subject and in a key: any byte but a letter, a digit, `_` and `-`
 * is written as `=` and two hexadecimal digits.
 */
export function plantToken(id: unknown): string {
  const text = Number.isFinite(id) ? String(id) : id;
  if (typeof text !== 'string' || text === '' || text.length > LONGEST_ID || /\p{Cs}/u.test(text)) {
    const wanted = `a number, or a text of 1 to ${LONGEST_ID} characters`;
    throw new ResiduaError('INVALID_MESSAGE', `A plant's id is ${describe(id)}: it must be ${wanted}.`);
  }
  return text.replace(/[^\w-]+/g, run => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '=$&'));
}

/** The inverse of `plantToken`. Text that was never escaped stays as it is. */
export function plantOf(token: string): string {
  if (!token.includes('=')) return token;
  return token.replace(/(=[0-9A-F]{2})+/g, run => Buffer.from(run.replaceAll('=', ''), 'hex').toString());
}

/** 32-bit FNV-1a, which is also what the server's own `partition()` subject mapping uses. */
export function partitionOf(token: string, partitions: number): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < token.length; i++) hash = Math.imul(hash ^ token.charCodeAt(i), 0x01000193);
  return (hash >>> 0) % partitions;
}
