import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import type { Highs } from 'highs';
import { Random, Zonotope } from 'residua';
import { solve } from 'yalps';
import type { Side } from '../harness.js';

const highs: Highs = await createRequire(import.meta.url)('highs')();

export interface Queries {
  readonly set: Zonotope;
  readonly points: readonly number[][];
}

/** A random zonotope about 0, and points within 1% of its boundary, inside and outside by turns. */
export function nearBoundary(dimension: number, columns: number, count: number): Queries {
  const random = new Random(1, `${dimension}×${columns}`);
  const draw = (length: number): number[] => Array.from({ length }, () => random.gaussian());
  const generators = Array.from({ length: dimension }, () => draw(columns));
  const set = new Zonotope(new Array(dimension).fill(0), generators).prepare();
  const points = Array.from({ length: count }, (_, k) => {
    const direction = draw(dimension);
    const scale = (1 + (-1) ** k * random.uniform(1e-4, 1e-2)) / set.gauge(direction);
    return direction.map(entry => entry * scale);
  });
  return { set, points };
}

function side(name: string, points: readonly number[][], contains: (x: number[]) => boolean): Side<boolean[]> {
  return { name, units: points.length, run: () => points.map(contains) };
}

export function ourSide({ set, points }: Queries): Side<boolean[]> {
  return side('Zonotope.contains', points, x => set.contains(x));
}

/** Is there a `z` in [−1, 1] with `H z = x`? The model stays loaded and warm, and only `x` changes. */
export function highsSide({ set, points }: Queries, count: number): Side<boolean[]> {
  const { dimension, columns, generators } = set;
  const filled = (value: number): number[] => new Array(columns).fill(value);
  const model = highs.createModel({
    numCols: columns,
    numRows: dimension,
    colCost: filled(0),
    colLower: filled(-1),
    colUpper: filled(1),
    rowLower: set.center,
    rowUpper: set.center,
    matrix: {
      format: 'csr',
      numRows: dimension,
      numCols: columns,
      starts: Array.from({ length: dimension + 1 }, (_, i) => i * columns),
      indices: generators.flatMap(row => [...row.keys()]),
      values: generators.flat(),
    },
  });
  model.options.set({ output_flag: false, presolve: 'off' });
  return side('highs, model kept warm', points.slice(0, count), x => {
    for (const [i, entry] of x.entries()) model.changeRowBounds(i, entry, entry);
    model.run();
    return model.getModelStatus() === highs.constants.modelStatus.optimal;
  });
}

/** The same programme in `z + 1`, since yalps has only variables from 0 up. */
export function yalpsSide({ set, points }: Queries, count: number): Side<boolean[]> {
  const { dimension, generators } = set;
  const sums = generators.map(row => row.reduce((a, b) => a + b));
  const variables = generators[0].map((_, j): [number, [number, number][]] => [
    j,
    [...generators.map((row, i): [number, number] => [i, row[j]]), [dimension + j, 1]],
  ]);
  const bounds = variables.map(([j]) => [dimension + j, { max: 2 }] as const);
  return side('yalps', points.slice(0, count), x => {
    const rows = x.map((entry, i) => [i, { equal: entry + sums[i] }] as const);
    // By default it gives up after 8,192 pivots, which 20 dimensions can exceed.
    const options = { maxPivots: 1e5 };
    return solve<number, number>({ variables, constraints: [...rows, ...bounds] }, options).status === 'optimal';
  });
}

export function agree(ours: boolean[], theirs: boolean[]): void {
  assert.deepEqual(theirs, ours.slice(0, theirs.length));
}
