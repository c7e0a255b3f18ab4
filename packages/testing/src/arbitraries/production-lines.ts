import { checkOptions } from '@residua/core';
import type { Random } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { drawCovariance, isSoundCovariance } from './covariances.js';
import { drawMatrix, drawTenths, listOf, type Rows, scaled } from './draw.js';
import { fromRecipe, keep } from './recipe.js';
import { replaced, simplerMatrices, simplerVectors, without } from './simpler.js';
import { drawSize, type Size, toRange } from './size.js';
import { SIZE_OPTIONS, type SystemSizes, toSides } from './systems.js';

/** The options of `productionLines`. */
export interface ProductionLinesOptions extends SystemSizes {
  /** The number of stages after the entry. Default 1 to 3. */
  readonly stages?: Size;
}

type Inspected = Readonly<Record<'C' | 'W' | 'V', number[][]>>;
type Entry = Inspected & { readonly mean: number[] };
type Stage = Inspected & { readonly A: number[][]; readonly B?: number[][]; readonly reference: number[] };

/** A `Line` as plain rows, with sensors at every stage. */
export interface PlainLine {
  readonly entry: Entry;
  readonly stages: Stage[];
}

type Station = Partial<Entry & Stage> & Inspected;

const stationsOf = ({ entry, stages }: PlainLine): Station[] => [entry, ...stages];
const lineOf = ([entry, ...stages]: Station[]): PlainLine => ({ entry, stages }) as PlainLine;
const lessColumn = (M: Rows, j: number): Rows => M.map(row => without(row, j));
const lessBoth = (M: Rows, i: number): Rows => lessColumn(without(M, i), i);

function lessState(stations: Station[], at: number, i: number): Station[] {
  return stations.map((station, index) => {
    if (index === at + 1 && station.A) return { ...station, A: lessColumn(station.A, i) };
    if (index !== at) return station;
    const { C, W, V, ...perState } = station;
    const rest = Object.entries(perState).map(([key, rows]) => [key, without<unknown>(rows, i)]);
    return { ...Object.fromEntries(rest), C: lessColumn(C, i), W: lessBoth(W, i), V };
  });
}

function* rounder(station: Station): Generator<Station> {
  for (const key of ['A', 'B', 'C', 'W', 'V'] as const) {
    for (const M of simplerMatrices(station[key] ?? [], key === 'W' || key === 'V')) yield { ...station, [key]: M };
  }
  for (const key of ['mean', 'reference'] as const) {
    for (const vector of simplerVectors(station[key] ?? [])) yield { ...station, [key]: vector };
  }
}

function isSound({ C, W, V }: Station): boolean {
  return C.every(row => row.some(entry => entry !== 0)) && isSoundCovariance(W) && isSoundCovariance(V);
}

/** Production lines for `designLine`. Each stage has sizes of its own. */
export function productionLines(options: ProductionLinesOptions = {}): Arbitrary<PlainLine> {
  const sides = toSides(checkOptions('productionLines', options, [...SIZE_OPTIONS, 'stages']));
  const length = toRange('stages', options.stages, { min: 1, max: 3 });

  function draw(random: Random): PlainLine {
    const states = listOf(1 + drawSize(length, random), () => drawSize(sides.states, random));
    const stations = states.map((n, index): Station => {
      const [m, p] = [drawSize(sides.inputs, random), drawSize(sides.outputs, random)];
      const aim = listOf(n, () => drawTenths(random, 2));
      const inspected = { C: drawMatrix(p, n, random), W: drawCovariance(n, random), V: drawCovariance(p, random) };
      if (index === 0) return { mean: aim, ...inspected };
      // A part's variance must not grow from stage to stage, or a long line would be ill conditioned.
      const A = scaled(drawMatrix(n, states[index - 1], random), Math.ceil(50 / Math.sqrt(n)) / 100);
      return { A, ...(m > 0 && { B: drawMatrix(n, m, random) }), ...inspected, reference: aim };
    });
    return lineOf(stations);
  }

  function* simpler(stations: Station[]): Generator<Station[]> {
    if (stations.length > length.min + 1) yield stations.slice(0, -1);
    for (const [at, station] of stations.entries()) {
      const { B, C, V, W } = station;
      const changed = (part: Partial<Station>): Station[] => replaced(stations, at, { ...station, ...part });
      if (W.length > sides.states.min) yield* W.map((_, i) => lessState(stations, at, i));
      if (C.length > sides.outputs.min) yield* C.map((_, i) => changed({ C: without(C, i), V: lessBoth(V, i) }));
      if (B && B[0].length > Math.max(1, sides.inputs.min)) yield* B[0].map((_, j) => changed({ B: lessColumn(B, j) }));
    }
    for (const [at, station] of stations.entries())
      for (const choice of rounder(station)) yield replaced(stations, at, choice);
  }

  return fromRecipe({
    draw,
    *simpler(line) {
      for (const stations of keep(simpler(stationsOf(line)), choice => choice.every(isSound))) yield lineOf(stations);
    },
  });
}
