import {
  checkOptions,
  count,
  definiteness,
  describe,
  type MatrixLike,
  ResiduaError,
  sidesOf,
  toCovariance,
  toFitting,
  toVector,
  withPlace,
  zeros,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import type { Inspection, Line, LineEntry, LineStage } from './line.js';

/** The design is dense, so its time grows with the cube of a line's states and sensors. */
const MOST_ENTRIES = 2000;
const MOST_STAGES = 500;

/** A stage whose matrices are finite and fit together. The entry is one with `A = I` whose reference is its mean. */
export interface CheckedStage {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly W: Matrix;
  readonly V: Matrix;
  readonly Q: Matrix;
  readonly R: Matrix;
  readonly reference: number[];
  readonly K?: Matrix | undefined;
  readonly Kr?: Matrix | undefined;
  readonly L?: Matrix | undefined;
}

/** Runs `work`, and puts the stage's number before what it complains of. */
export function atStage<Result>(stage: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw withPlace(stage === 0 ? 'The entry (stage 0)' : `Stage ${stage}`, error);
  }
}

function checkKeys<Part extends object>(what: string, part: Part, known: (keyof Part & string)[]): void {
  if (typeof part !== 'object' || part === null || Array.isArray(part)) {
    throw new ResiduaError('INVALID_MODEL', `${what} is ${describe(part)}: give { ${known.join(', ')} }.`);
  }
  checkOptions(what, part, known);
}

function ownGain(name: string, gain: MatrixLike | undefined, rows: number, columns: number): Matrix | undefined {
  if (gain === undefined) return undefined;
  return toFitting(name, gain, { rows, columns, because: `it must be ${rows}×${columns} to fit the stage` });
}

function checkInspection({ C, W, V, L }: Inspection, states: number): Pick<CheckedStage, 'C' | 'W' | 'V' | 'L'> {
  if (states === 0) throw new ResiduaError('SHAPE_MISMATCH', 'it has no states, and needs at least one.');
  const process = toCovariance('W', W, states, 'state');
  if (C === undefined) {
    if (V !== undefined || L !== undefined) throw new ResiduaError('INVALID_MODEL', 'C is missing: V and L need it.');
    return { C: new Matrix(0, states), W: process, V: new Matrix(0, 0) };
  }
  const because = `the stage has ${count(states, 'state')}: C needs one column per state`;
  const sensors = toFitting('C', C, { columns: states, because });
  const noise = toCovariance('V', V, sensors.rows, 'sensor');
  if (noise.diag().includes(0) || definiteness(noise) < 1e-12) {
    throw new ResiduaError('INVALID_MATRIX', 'V is singular: give every sensor some noise of its own.');
  }
  return { C: sensors, W: process, V: noise, L: ownGain('L', L, states, sensors.rows) };
}

function checkEntry(entry: LineEntry): CheckedStage {
  checkKeys('it', entry, ['mean', 'W', 'C', 'V', 'L']);
  const mean = toVector('mean', entry.mean);
  const inspection = checkInspection(entry, mean.length);
  const I = Matrix.eye(mean.length);
  return { ...inspection, A: I, B: new Matrix(I.rows, 0), Q: I, R: new Matrix(0, 0), reference: mean };
}

function checkStage(stage: LineStage, before: number): CheckedStage {
  checkKeys('it', stage, ['A', 'B', 'C', 'W', 'V', 'reference', 'Q', 'R', 'K', 'Kr', 'L']);
  const chain = `the stage before has ${count(before, 'state')}: A needs a column for each`;
  const A = toFitting('A', stage.A, { columns: before, because: chain });
  const because = `the stage has ${count(A.rows, 'state')}: B needs one row per state`;
  const controlled = stage.B !== undefined && sidesOf(stage.B).columns !== 0;
  const B = controlled ? toFitting('B', stage.B, { rows: A.rows, because }) : new Matrix(A.rows, 0);
  return {
    ...checkInspection(stage, A.rows),
    A,
    B,
    Q: toCovariance('Q', stage.Q ?? 1, A.rows, 'state'),
    R: controlled ? toCovariance('R', stage.R ?? 1, B.columns, 'input') : new Matrix(0, 0),
    reference: toVector('reference', stage.reference ?? zeros(A.rows), A.rows, 'one per state'),
    K: ownGain('K', stage.K, B.columns, before),
    Kr: ownGain('Kr', stage.Kr, B.columns, A.rows),
  };
}

function checkSize(amount: number, what: string, limit: number): void {
  if (amount > limit) throw new ResiduaError('LIMIT_EXCEEDED', `The line has over ${limit} ${what}, the limit.`);
}

/** Checks a line and copies it: one item for each stage, the entry first. */
export function checkLine(line: Line): CheckedStage[] {
  checkKeys('The line', line, ['entry', 'stages']);
  if (!Array.isArray(line.stages)) {
    throw new ResiduaError('INVALID_MODEL', `stages is ${describe(line.stages)}: list the stages after the entry.`);
  }
  checkSize(line.stages.length, 'stages', MOST_STAGES);
  const stages: CheckedStage[] = [];
  let [states, sensors] = [0, 0];
  for (let k = 0; k <= line.stages.length; k++) {
    const stage = atStage(k, () =>
      k === 0 ? checkEntry(line.entry) : checkStage(line.stages[k - 1], stages[k - 1].A.rows),
    );
    stages.push(stage);
    states += stage.A.rows;
    sensors += stage.C.rows;
    checkSize(states, 'states in all', MOST_ENTRIES);
    checkSize(sensors, 'sensors in all', MOST_ENTRIES);
  }
  if (sensors === 0) throw new ResiduaError('INVALID_MODEL', 'The line has no sensors: give some stage a C and a V.');
  return stages;
}
