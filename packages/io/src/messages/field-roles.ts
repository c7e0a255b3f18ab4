import { nameKey } from '../tables/index.js';

/** What a field of a message means: the place of a column, one of a few known names, or nothing. */
export type FieldRole = number | 'time' | 'sequence' | 'plant' | 'sensor' | 'value' | undefined;

const KNOWN: readonly (readonly [FieldRole, string])[] = [
  ['time', 'time timestamp datetime ts t'],
  ['sequence', 'seq sequence k'],
  ['plant', 'plant'],
  ['sensor', 'sensor'],
  ['value', 'value'],
];
const LONGEST_NAME = 256;
const MOST_REMEMBERED = 10_000;

/** Matches names as tables do: exactly, or else whatever their case and spacing, where only one column is like that. */
export function fieldRoles(columns: readonly string[]): (name: string) => FieldRole {
  const alike = new Map(KNOWN.flatMap(([role, names]) => names.split(' ').map(name => [name, role] as const)));
  const taken = new Set<string>();
  for (const [place, key] of columns.map(nameKey).entries()) {
    alike.set(key, taken.has(key) ? undefined : place);
    taken.add(key);
  }
  const seen = new Map<string, FieldRole>(columns.map((name, place) => [name, place]));

  return name => {
    const known = seen.get(name);
    if (known !== undefined || seen.has(name) || name.length > LONGEST_NAME) return known;
    const role = alike.get(nameKey(name));
    if (seen.size < columns.length + MOST_REMEMBERED) seen.set(name, role);
    return role;
  };
}
