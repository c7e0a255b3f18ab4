import { describe, nearestName, ResiduaError } from '@residua/core';
import type { Scenario } from './scenario.js';

function replaced(holder: unknown, keys: readonly string[], value: unknown, path: string): unknown {
  const [key, ...deeper] = keys;
  if (key === undefined) return value;
  const refuse = (why: string): never => {
    throw new ResiduaError('INVALID_SCENARIO', `The parameter ${describe(path)} leads nowhere: ${why}.`);
  };
  if (typeof holder !== 'object' || holder === null)
    return refuse(`${describe(key)} would lie inside ${describe(holder)}`);
  if (!Object.hasOwn(holder, key) && (deeper.length > 0 || Array.isArray(holder))) {
    const nearest = Array.isArray(holder) ? undefined : nearestName(key, Object.keys(holder));
    refuse(`there is no ${describe(key)}${nearest ? `, and the nearest is ${describe(nearest)}` : ''}`);
  }
  const item = replaced((holder as Record<string, unknown>)[key], deeper, value, path);
  if (Array.isArray(holder)) return holder.map((other, i) => (`${i}` === key ? item : other));
  const others = Object.entries(holder).filter(([other]) => other !== key);
  return Object.fromEntries(item === null ? others : [...others, [key, item]]);
}

/** A copy with a new value at each path, such as `attackers[0].bias`. `null` takes a key away. */
export function withParameters(scenario: Scenario, parameters: Readonly<Record<string, unknown>>): Scenario {
  return Object.entries(parameters).reduce(
    (copy, [path, value]) => replaced(copy, path.replaceAll(']', '').split(/[.[]/), value, path) as Scenario,
    scenario,
  );
}
