import { describe, nearestName } from '@residua/core';
import { someOf, tableError } from '../table-error.js';

/** The name of a column that has none. It counts from 1, as a spreadsheet does. */
export const nameByPlace = (place: number): string => `column ${place + 1}`;

export const isNameByPlace = (name: string): boolean => /^column \d+$/.test(name);

/** What is left of a name without its case, spacing, underscores and hyphens. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-\p{Cf}]/gu, '');
}

/** Where each wanted column is among `names`. An exact name wins over a like one, and a number names a place. */
export function findColumns(wanted: readonly string[], names: readonly string[], table: string): number[] {
  const exact = new Map(names.map((name, place) => [name, place]));
  const alike = new Map<string, number[]>();
  const claimed = new Set(wanted);
  for (const [place, name] of names.entries()) {
    if (!claimed.has(name)) alike.set(nameKey(name), [...(alike.get(nameKey(name)) ?? []).slice(0, 5), place]);
  }

  const takers = new Map<number, string>();
  const places = wanted.map(name => {
    const found = exact.has(name)
      ? [exact.get(name) as number]
      : (alike.get(nameKey(name)) ?? alike.get(`column${name}`) ?? []);
    const rival = takers.get(found[0]) ?? name;
    if (found.length > 1 || rival !== name) {
      const [one, many] =
        found.length > 1 ? [name, found.map(place => names[place])] : [names[found[0]], [rival, name]];
      const message = `${describe(one)} could be any of ${someOf(many.map(describe))}: spell the names exactly.`;
      throw tableError('AMBIGUOUS_TABLE', { name: table }, message);
    }
    if (found.length === 1) takers.set(found[0], name);
    return found[0] ?? -1;
  });

  const absent = wanted.filter((_, i) => places[i] < 0);
  if (absent.length === 0) return places;
  const spare = names.filter((_, place) => !takers.has(place)).map(name => name.slice(0, 64));
  const nearest = nearestName(absent[0], spare);
  const hint =
    absent.length === 1 && nearest !== undefined
      ? ` The nearest is ${describe(nearest)}.`
      : spare.length > 0
        ? ` It has ${someOf(spare.map(describe))}.`
        : '';
  const message = `there ${absent.length === 1 ? 'is no column' : 'are no columns'} ${someOf(absent.map(describe))}.${hint}`;
  throw tableError('MISSING_COLUMN', { name: table }, message);
}
