import { count, describe, ResiduaError } from '@residua/math';
import type { Measured } from './fields.js';

/** The error for a bad frame. `lift` adds the operator's name and the step. */
export function badFrame(problem: string): ResiduaError {
  return new ResiduaError('INVALID_FRAME', problem);
}

function wrongLength(field: string, value: unknown, length: number, per: string): ResiduaError {
  const needed = `${count(length, 'entry', 'entries')}, one per ${per}`;
  return badFrame(`${field} is ${describe(value)}: it needs ${needed}.`);
}

function withGaps(y: readonly unknown[]): number[] {
  return Array.from(y, (reading, i) => {
    if (reading === null || reading === undefined || Number.isNaN(reading)) return Number.NaN;
    if (Number.isFinite(reading)) return reading as number;
    throw badFrame(`y[${i}] is ${describe(reading)}: a reading is a finite number, or null or NaN where missing.`);
  });
}

/** The frame's readings, checked, with `NaN` for each missing one. It may be `y` itself, so never write to it. */
export function readReadings({ y }: Measured, outputs: number): readonly number[] {
  if (typeof y !== 'object' || y?.length !== outputs) throw wrongLength('y', y, outputs, 'output');
  for (let i = 0; i < outputs; i++) if (!Number.isFinite(y[i])) return withGaps(y);
  return y as readonly number[];
}

/** A vector field of a frame in which every entry must be a finite number. */
export function readVector(
  field: string,
  value: readonly number[] | undefined,
  length: number,
  per: string,
): readonly number[] {
  if (typeof value !== 'object' || value?.length !== length) throw wrongLength(field, value, length, per);
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(value[i]))
      throw badFrame(`${field}[${i}] is ${describe(value[i])}: it must be a finite number.`);
  }
  return value;
}

const NO_INPUT: readonly number[] = [];

/** The frame's input, checked. A model without inputs ignores `u`. */
export function readInput({ u }: Measured, inputs: number): readonly number[] {
  return inputs === 0 ? NO_INPUT : readVector('u', u, inputs, 'input');
}
