import { type StudyCell, TOGETHER } from '@residua/scenarios';
import type { Axis } from '../data.js';

/** The end of a path such as `plant.attacks[0].snr`, unless another path ends the same. */
function shortName(path: string, all: readonly string[]): string {
  const end = (of: string): string => of.split('.').at(-1) ?? of;
  return all.some(other => other !== path && end(other) === end(path)) ? path : end(path).replace(/^snr$/, 'SNR');
}

const valueText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

/** A cell's variant and parameters, less the one at `without`. */
export function cellName({ variant, parameters }: StudyCell, without?: string): string {
  const paths = Object.keys(parameters);
  const values = paths
    .filter(path => path !== without)
    .map(at => `${shortName(at, paths)} ${valueText(parameters[at])}`);
  return [...(variant === null ? [] : [variant]), ...values].join(', ');
}

/** The detectors to compare. Their joint alarm would only hide the best of them, so it is left to the table. */
export function detectorsOf(cells: readonly StudyCell[]): string[] {
  const names = new Set(cells.flatMap(cell => cell.detectors.map(({ detector }) => detector)));
  return [...names].filter(name => name !== TOGETHER);
}

/** The parameter that changes fastest runs along the axis. */
const sweptOf = (cell: StudyCell): string | undefined => Object.keys(cell.parameters).at(-1);

/** Cells that differ only in the swept parameter, by name. Those with none stand together. */
export function families(cells: readonly StudyCell[]): [string, StudyCell[]][] {
  const found = new Map<string, StudyCell[]>();
  for (const cell of cells) {
    const name = sweptOf(cell) === undefined ? '' : cellName(cell, sweptOf(cell));
    found.set(name, [...(found.get(name) ?? []), cell]);
  }
  return [...found];
}

/** Where a family's cells lie along an axis. A vector or a matrix goes by the first of its entries that changes. */
export function sweptAxis(family: readonly StudyCell[]): { x: Axis; places: number[] } {
  const path = sweptOf(family[0]);
  const values = family.map(cell => (path === undefined ? (cell.variant ?? '') : cell.parameters[path]));
  const label = path === undefined ? 'variant' : shortName(path, Object.keys(family[0].parameters));
  if (values.every(value => typeof value === 'number')) return { x: { label }, places: values };

  const entries = values.map(value => [value].flat(2));
  const changing = entries[0].findIndex((entry, i) => entries.some(other => other[i] !== entry));
  const places = entries.map(each => each[changing]);
  if (places.every(place => typeof place === 'number') && new Set(places).size === places.length) {
    return { x: { label: `${label}, entry ${changing + 1}` }, places };
  }
  return { x: { label, categories: values.map(valueText) }, places: values.map((_, i) => i) };
}
