import { count, describe } from '@residua/core';
import { short, Violation } from './violation.js';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function copyOf(value: Record<string, unknown>, copy: (item: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(copy);
  if (typeof value.toJSON === 'function') return copy(value.toJSON());
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, copy);
  const fields: Record<string, unknown> = {};
  for (const key of Object.keys(value)) fields[key] = copy(value[key]);
  return fields;
}

/** A deep copy as plain lists and objects, which later changes to the original cannot reach. */
export function snapshot(value: unknown, parents: unknown[] = []): unknown {
  if (!isObject(value)) return typeof value === 'function' ? 'a function' : value;
  if (parents.includes(value)) return 'a cycle';
  parents.push(value);
  const copied = copyOf(value, item => snapshot(item, parents));
  parents.pop();
  return copied;
}

/** The first place where two snapshots differ, in words. */
export function difference(actual: unknown, expected: unknown, path = ''): string | undefined {
  if (actual === expected || Object.is(actual, expected)) return undefined;
  if (isObject(actual) && isObject(expected)) {
    for (const key of Object.keys({ ...expected, ...actual })) {
      if (actual[key] === expected[key]) continue;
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

/** Requires the snapshots of two runs to agree. `when` says how the first was made, and `advice` what the usual cause is. */
export function requireSame(actual: readonly unknown[], expected: readonly unknown[], when: string, advice = ''): void {
  const end = advice ? `. ${advice}` : '.';
  for (let step = 0; step < Math.min(actual.length, expected.length); step++) {
    const found = difference(actual[step], expected[step]);
    if (found) throw new Violation(step, `${when}, ${found}${end}`);
  }
  if (actual.length === expected.length) return;
  const problem = `${when}, it gives ${count(actual.length, 'output')} instead of ${expected.length}${end}`;
  throw new Violation(Math.min(actual.length, expected.length), problem);
}
