import { count, describe } from '@residua/core';
import type { Rows } from '../arbitraries/draw.js';
import { Violation } from '../running/violation.js';

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** A vector that an operator emitted, checked. */
export function outputVector(step: number, name: string, value: unknown, length: number, gaps = false): number[] {
  if (!isList(value) || value.length !== length) {
    throw new Violation(step, `${name} is ${describe(value)}: it should be a list of ${count(length, 'number')}.`);
  }
  const vector = Array.from(value) as number[];
  const bad = vector.findIndex(entry => !Number.isFinite(entry) && !(gaps && Number.isNaN(entry)));
  if (bad < 0) return vector;
  throw new Violation(step, `${name}[${bad}] is ${describe(vector[bad])}: it should be a finite number.`);
}

/** The residual, with `NaN` for each reading that was not used. A filter may pass over a frame that lacks any. */
export function outputResidual(step: number, value: unknown, y: readonly number[]): number[] {
  const residual = outputVector(step, 'residual', value, y.length, y.some(Number.isNaN));
  return residual.map((entry, i) => (Number.isNaN(y[i]) ? Number.NaN : entry));
}

/** A matrix that an operator emitted, checked. Without `columns`, its rows may have any one length. */
export function outputMatrix(step: number, name: string, value: unknown, rows: number, columns?: number): Rows {
  if (!Array.isArray(value) || value.length !== rows) {
    throw new Violation(step, `${name} is ${describe(value)}: it should be a list of ${count(rows, 'row')}.`);
  }
  return value.map((row, i) => outputVector(step, `${name}[${i}]`, row, columns ?? value[0]?.length ?? 0));
}

/** The rows, and if `square` the columns, at which `gaps` has a number. */
export function presentPart(M: Rows, gaps: readonly number[], square: boolean): Rows {
  const isPresent = (_: unknown, i: number): boolean => !Number.isNaN(gaps[i]);
  return M.filter(isPresent).map(row => (square ? row.filter(isPresent) : row));
}

export const minus = (a: readonly number[], b: readonly number[]): number[] => a.map((entry, i) => entry - b[i]);
