import { badFrame, describe, ResiduaError } from '@residua/core';

/** An item whose place in its stream is the number in the field `By`. */
export type Positioned<By extends string> = { readonly [Field in By]: number };

/** The most steps that are made up for one gap. */
export const MAX_GAP = 1000;

export function requireField(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw new ResiduaError('INVALID_OPTION', `${name} is ${describe(value)}: it must be the name of a field.`);
}

export function readField(item: unknown, field: string): unknown {
  return (item as Record<string, unknown> | null | undefined)?.[field];
}

/** An item's time or sequence number, checked. */
export function readPosition(item: unknown, field: string): number {
  const position = readField(item, field);
  if (Number.isFinite(position)) return position as number;
  throw badFrame(`${field} is ${describe(position)}: it must be a finite number.`);
}
