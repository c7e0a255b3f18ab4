import { encode } from '@residua/core';

function canStore(value: unknown): boolean {
  try {
    encode(value);
    return true;
  } catch {
    return false;
  }
}

/** The fields of a frame that a checkpoint can hold. A user's socket or a zonotope must not stop a graph from saving. */
export function storable(frame: object): object {
  return Object.fromEntries(Object.entries(frame).filter(([, value]) => canStore(value)));
}
