import { describe, ResiduaError } from '@residua/core';

/** Far above real use, and low enough that a slip of the finger is refused instead of running for days. */
export const MOST = {
  side: 400,
  depth: 24,
  values: 2e6,
  parts: 64,
  cells: 1000,
  runs: 1e6,
  simulated: 1e8,
  fitted: 1e6,
  steps: 2e9,
} as const;

export function requireAtMost(what: string, amount: number, most: number): void {
  if (amount > most) throw new ResiduaError('LIMIT_EXCEEDED', `${what} is ${amount}: the limit is ${most}.`);
}

function isPlain(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Refuses what is too large or too deep, and whatever is not JSON. It comes first, so that nothing else can hang. */
export function checkSize(scenario: unknown): void {
  let values = 0;
  function visit(value: unknown, path: () => string, depth: number): void {
    requireAtMost('The number of values in the scenario', ++values, MOST.values);
    const isObject = typeof value === 'object' && value !== null;
    if (isObject ? !isPlain(value) : ['function', 'bigint', 'symbol'].includes(typeof value)) {
      throw new ResiduaError(
        'INVALID_SCENARIO',
        `${path()} is ${describe(value)}, but a scenario holds only JSON data.`,
      );
    }
    if (!isObject) return;
    if (depth > MOST.depth) requireAtMost(`The nesting at ${path().slice(0, 80)}`, depth, MOST.depth);
    if (Array.isArray(value) && typeof value[0]?.[0] === 'number') {
      requireAtMost(`The longer side of ${path()}`, Math.max(value.length, value[0].length), MOST.side);
    }
    for (const [key, item] of Object.entries(value)) {
      const step = (): string =>
        Array.isArray(value) ? `[${key}]` : /^\w+$/.test(key) ? `.${key}` : `[${describe(key)}]`;
      visit(item, () => path() + step(), depth + 1);
    }
  }
  visit(scenario, () => 'scenario', 0);
}
