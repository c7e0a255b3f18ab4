import { checkOptions, describe, ResiduaError } from '@residua/core';

/** The range of the actuators: one number for all inputs, or one each. A side that is left out is unlimited. */
export interface InputLimits {
  readonly min?: number | readonly number[];
  readonly max?: number | readonly number[];
}

function side(name: string, value: number | readonly number[], inputs: number): readonly number[] {
  const each = typeof value === 'number' ? new Array<number>(inputs).fill(value) : value;
  if (
    !Array.isArray(each) ||
    each.length !== inputs ||
    each.some(end => typeof end !== 'number' || Number.isNaN(end))
  ) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `${name} is ${describe(value)}: give a number, or ${inputs}, one per input.`,
    );
  }
  return [...each];
}

/** Makes the function that cuts a command to the limits, in place. */
export function checkLimits(limits: InputLimits, inputs: number): (command: number[]) => number[] {
  checkOptions('limits', limits, ['min', 'max']);
  const min = side('limits.min', limits.min ?? Number.NEGATIVE_INFINITY, inputs);
  const max = side('limits.max', limits.max ?? Number.POSITIVE_INFINITY, inputs);
  const crossed = min.findIndex((least, i) => least > max[i]);
  if (crossed >= 0) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `The limits of input ${crossed} cross: ${min[crossed]} is above ${max[crossed]}.`,
    );
  }
  return command => {
    for (let i = 0; i < inputs; i++) command[i] = Math.min(max[i], Math.max(min[i], command[i]));
    return command;
  };
}
