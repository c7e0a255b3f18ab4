import { describe } from '@residua/core';
import { badMessage } from './decode-payload.js';

/** A value as JSON text. `NaN` becomes `null`, which a frame reads as the same missing reading. */
export function encodePayload(value: unknown): string {
  let text: string | undefined;
  try {
    text = JSON.stringify(value);
  } catch {
    throw badMessage('The value refers to itself, is nested too deeply or holds a BigInt, so it is not JSON.');
  }
  if (text === undefined) throw badMessage(`The value is ${describe(value)}, which is not JSON.`);
  return text;
}
