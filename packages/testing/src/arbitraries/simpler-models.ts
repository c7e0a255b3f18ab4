import type { Rows } from './draw.js';
import type { System } from './dynamics.js';
import { simplerItems, simplerMatrices, without } from './simpler.js';
import type { Range } from './size.js';

export interface Term {
  readonly direction: number[][];
  readonly variance: number;
}

export type Terms = Readonly<Record<keyof System, Term[]>>;

/** Any model that the arbitraries make. */
export interface PlainModel extends System {
  readonly W?: Rows;
  readonly V?: Rows;
  readonly E?: Rows;
  readonly F?: Rows;
  readonly multiplicative?: Terms;
}

export type Sides = Readonly<Record<'states' | 'inputs' | 'outputs', Range>>;

type Axis = keyof Sides | 'disturbances' | 'noises';
type Letter = Exclude<keyof PlainModel, 'multiplicative'>;

/** What each matrix has a row for, and what a column. */
const AXES: Readonly<Record<Letter, readonly [Axis, Axis]>> = {
  A: ['states', 'states'],
  B: ['states', 'inputs'],
  C: ['outputs', 'states'],
  W: ['states', 'states'],
  V: ['outputs', 'outputs'],
  E: ['states', 'disturbances'],
  F: ['outputs', 'noises'],
};

function lettersOf(model: PlainModel): Letter[] {
  return (Object.keys(AXES) as Letter[]).filter(letter => model[letter] !== undefined);
}

/** The model with `change` applied to each of its matrices, multiplicative directions included. */
export function mapMatrices<Made extends PlainModel>(
  model: Made,
  change: (M: Rows, axes: readonly [Axis, Axis], letter: Letter) => Rows,
): Made {
  const matrices = lettersOf(model).map(letter => [letter, change(model[letter] as Rows, AXES[letter], letter)]);
  const terms = (Object.entries(model.multiplicative ?? {}) as [Letter, Term[]][]).map(([letter, list]) => [
    letter,
    list.map(term => ({ ...term, direction: change(term.direction, AXES[letter], letter) })),
  ]);
  return {
    ...Object.fromEntries(matrices),
    ...(model.multiplicative && { multiplicative: Object.fromEntries(terms) }),
  };
}

function less<Made extends PlainModel>(model: Made, axes: readonly Axis[], index: number): Made {
  return mapMatrices(model, (M, [down, across]) =>
    (axes.includes(down) ? without(M, index) : M).map(row => (axes.includes(across) ? without(row, index) : row)),
  );
}

function* smaller<Made extends PlainModel>(model: Made, sides: Sides): Generator<Made> {
  const axes: [Axis, number, number][] = [
    ['states', model.A.length, sides.states.min],
    ['outputs', model.C.length, sides.outputs.min],
    ['inputs', model.B[0].length, sides.inputs.min],
    ['disturbances', model.E?.[0].length ?? 0, 1],
    ['noises', model.F?.[0].length ?? 0, 1],
  ];
  const shrinkable = axes.filter(([, size, least]) => size > least);
  for (const [axis, size] of shrinkable) {
    for (let index = size - 1; index >= 0; index--) yield less(model, [axis], index);
  }
  // Some bugs show only while a matrix is square, so its sides must shrink together.
  const side = model.A.length;
  const together = shrinkable.filter(([, size]) => size === side).map(([axis]) => axis);
  for (let index = side - 1; together.length > 1 && index >= 0; index--) yield less(model, together, index);
}

function* simplerTerms(terms: readonly Term[]): Generator<Term[]> {
  yield* terms.map((_, index) => without(terms, index));
  yield* simplerItems(terms, term => [...simplerMatrices(term.direction)].map(direction => ({ ...term, direction })));
}

/** The model less a state, an output or an input, and then with rounder entries. Not all of them are sound. */
export function* simplerModels<Made extends PlainModel>(model: Made, sides: Sides): Generator<Made> {
  yield* smaller(model, sides);
  for (const letter of lettersOf(model)) {
    const symmetric = letter === 'W' || letter === 'V';
    for (const M of simplerMatrices(model[letter] as Rows, symmetric)) yield { ...model, [letter]: M };
  }
  for (const [letter, terms] of Object.entries(model.multiplicative ?? {})) {
    for (const list of simplerTerms(terms))
      yield { ...model, multiplicative: { ...model.multiplicative, [letter]: list } };
  }
}
