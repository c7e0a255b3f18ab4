import { checkOptions, requireInteger } from '@residua/core';
import type { Random } from '@residua/math';

/** An exact size, or a range with both ends included. */
export type Size = number | { readonly min?: number; readonly max?: number };

export interface Range {
  readonly min: number;
  readonly max: number;
}

export const SIDES: Range = { min: 1, max: 32 };
export const LENGTHS: Range = { min: 1, max: 10_000 };

/** An end that is left out comes from `usual`, and gives way to the other end. */
export function toRange(name: string, size: Size | undefined, usual: Range, allowed: Range = SIDES): Range {
  if (size !== undefined && typeof size !== 'object') {
    const exact = requireInteger(name, size, allowed.min, allowed.max);
    return { min: exact, max: exact };
  }
  const given = checkOptions(name, size === undefined ? {} : size, ['min', 'max']);
  const min = requireInteger(`${name}.min`, given.min ?? allowed.min, allowed.min, allowed.max);
  const max = requireInteger(`${name}.max`, given.max ?? Math.max(min, usual.max), min, allowed.max);
  return { min: given.min ?? Math.min(usual.min, max), max };
}

export function drawSize({ min, max }: Range, random: Random): number {
  return min + random.integer(max - min + 1);
}
