import { count, describe } from '@residua/core';
import { short, Violation } from './violation.js';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** A deep copy as plain lists and objects, which later changes to the original cannot reach. */
export function snapshot(value: unknown, parents: readonly unknown[] = []): unknown {
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return value;
  if (parents.includes(value)) return 'a cycle';
  const path = [...parents, value];
  const copy = (item: unknown): unknown => snapshot(item, path);
  if (typeof value.toJSON === 'function') return copy(value.toJSON());
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, copy);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]));
}

/** The first place where two snapshots differ, in words. */
export function difference(actual: unknown, expected: unknown, path = ''): string | undefined {
  if (actual === expected || Object.is(actual, expected)) return undefined;
  if (isObject(actual) && isObject(expected)) {
    for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
      const inner = Array.isArray(expected) ? `${path}[${key}]` : path ? `${path}.${key}` : key;
      const found = difference(actual[key], expected[key], inner);
      if (found) return found;
    }
    return undefined;
  }
  const numbers = Number.isFinite(actual) && Number.isFinite(expected);
  const gap = numbers ? ` (off by ${short(Math.abs((actual as number) - (expected as number)))})` : '';
  return `${path || 'the value'} is ${describe(actual)} instead of ${describe(expected)}${gap}`;
}

/** Requires two runs to agree exactly. `when` says how the first was made, and `advice` what the usual cause is. */
export function requireSame(actual: readonly unknown[], expected: readonly unknown[], when: string, advice = ''): void {
  const end = advice ? `. ${advice}` : '.';
  for (let step = 0; step < Math.min(actual.length, expected.length); step++) {
    const found = difference(snapshot(actual[step]), snapshot(expected[step]));
    if (found) throw new Violation(step, `${when}, ${found}${end}`);
  }
  if (actual.length === expected.length) return;
  const problem = `${when}, it gives ${count(actual.length, 'output')} instead of ${expected.length}${end}`;
  throw new Violation(Math.min(actual.length, expected.length), problem);
}
