import { Matrix } from 'ml-matrix';
import { count, describe } from '../checks/describe.js';
import { ResiduaError } from '../residua-error.js';

/** A list of rows, an ml-matrix `Matrix`, or a number that stands for that multiple of the identity. */
export type MatrixLike = readonly (readonly number[])[] | { to2DArray(): number[][] } | number;

/** Design-time work grows with the cube of a side, so a larger matrix is a mistake or a hang. */
export const MAX_SIDE = 2000;

function isRowSource(value: unknown): value is { to2DArray(): number[][] } {
  return typeof (value as { to2DArray?: unknown } | null | undefined)?.to2DArray === 'function';
}

/** Unwraps an ml-matrix `Matrix`, from any copy of that library, and leaves other values alone. */
export function plain(value: unknown): unknown {
  return isRowSource(value) ? value.to2DArray() : value;
}

/** The sides that a matrix states for itself; none for a number, which takes its size from its neighbours. */
export function sidesOf(value: unknown): { readonly rows?: number; readonly columns?: number } {
  const rows = plain(value);
  return Array.isArray(rows) && Array.isArray(rows[0]) ? { rows: rows.length, columns: rows[0].length } : {};
}

function checkRow(name: string, row: unknown, index: number, columns: number): asserts row is number[] {
  if (!Array.isArray(row) && !ArrayBuffer.isView(row)) {
    throw new ResiduaError(
      'INVALID_MATRIX',
      `${name}[${index}] is ${describe(row)}: write a matrix as a list of rows, such as [[1, 2]] or [[1], [2]].`,
    );
  }
  const { length } = row as number[];
  if (length !== columns) {
    const entries = count(length, 'entry', 'entries');
    throw new ResiduaError('INVALID_MATRIX', `${name}[${index}] has ${entries} but ${name}[0] has ${columns}.`);
  }
  checkEntries(`${name}[${index}]`, row as number[]);
}

function checkEntries(name: string, entries: ArrayLike<unknown>): void {
  for (let i = 0; i < entries.length; i++) {
    if (!Number.isFinite(entries[i])) {
      throw new ResiduaError('INVALID_MATRIX', `${name}[${i}] is ${describe(entries[i])}: it must be a finite number.`);
    }
  }
}

/** A checked copy of a user's matrix, safe to mutate. A number becomes an identity with `size` rows. */
export function toMatrix(name: string, value: MatrixLike | undefined, size = 1): Matrix {
  if (Number.isFinite(value)) return Matrix.eye(size, size, value as number);
  const rows = plain(value);
  if (!Array.isArray(rows)) {
    throw new ResiduaError('INVALID_MATRIX', `${name} is ${describe(rows)}: give a list of rows or a finite number.`);
  }
  if (rows.length > MAX_SIDE) {
    throw new ResiduaError('LIMIT_EXCEEDED', `${name} has ${rows.length} rows: the limit is ${MAX_SIDE}.`);
  }
  const columns: number = rows[0]?.length ?? 0;
  for (let i = 0; i < rows.length; i++) checkRow(name, rows[i], i, columns);
  return fromRows(rows, columns);
}

/** Copies trusted rows. Unlike the `Matrix` constructor it accepts a matrix with no rows or no columns. */
export function fromRows(rows: readonly (readonly number[])[], columns: number = rows[0]?.length ?? 0): Matrix {
  const matrix = new Matrix(rows.length, columns);
  for (let i = 0; i < rows.length; i++) for (let j = 0; j < columns; j++) matrix.set(i, j, rows[i][j]);
  return matrix;
}

/** A checked copy of a user's vector. `meaning` completes "it needs 4, …", as in `one per state`. */
export function toVector(
  name: string,
  value: ArrayLike<number> | undefined,
  length?: number,
  meaning?: string,
): number[] {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    throw new ResiduaError('INVALID_MATRIX', `${name} is ${describe(value)}: give a list of numbers.`);
  }
  const entries = value as ArrayLike<number>;
  if (length !== undefined && entries.length !== length) {
    const has = count(entries.length, 'entry', 'entries');
    throw new ResiduaError('SHAPE_MISMATCH', `${name} has ${has}: it needs ${length}${meaning ? `, ${meaning}` : ''}.`);
  }
  checkEntries(name, entries);
  return Array.from(entries);
}
