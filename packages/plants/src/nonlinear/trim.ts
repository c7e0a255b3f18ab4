import { checkOptions, describe, ResiduaError, requireInteger } from '@residua/core';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { checkSystem, type NonlinearSystem, type OperatingPoint } from './nonlinear-system.js';
import { slopes } from './slopes.js';

/** The options of `trim`. */
export interface TrimOptions extends OperatingPoint {
  /** The places of states to keep as given. The input is then adjusted; without `hold`, the input is kept. */
  readonly hold?: readonly number[];
}

const MOST_STEPS = 100;

/** Where the equations are not defined, a trial step counts as infinitely bad. */
function sizeAt(rates: (z: readonly number[]) => readonly number[], z: readonly number[]): number {
  try {
    return Math.hypot(...rates(z));
  } catch (error) {
    if (error instanceof ResiduaError && error.code === 'DIVERGED') return Number.POSITIVE_INFINITY;
    throw error;
  }
}

/** An equilibrium near a guess, by Gauss–Newton steps that are halved until they help. */
export function trim(system: NonlinearSystem, options: TrimOptions): Required<OperatingPoint> {
  const { hold } = checkOptions('trim', options, ['state', 'input', 'hold']);
  const { state, input, derivative, confine } = checkSystem(system, options);
  const n = state.length;
  if (hold !== undefined && !Array.isArray(hold)) {
    throw new ResiduaError('INVALID_OPTION', `hold is ${describe(hold)}: list places in the state, such as [0].`);
  }
  const held = new Set(hold?.map((place, i) => requireInteger(`hold[${i}]`, place, 0, n - 1)));
  const rates = (z: readonly number[]): readonly number[] => derivative(z.slice(0, n), z.slice(n));

  let z = [...state, ...input];
  const free = z.map((_, i) => Number(i < n ? !held.has(i) : hold !== undefined));
  const first = sizeAt(rates, z);
  let size = first;
  for (let step = 0, better = true; step < MOST_STEPS && better && size > 0; step++) {
    const move = pseudoInverse(slopes(rates, z).mulRowVector(free), 1e-12).mmul(Matrix.columnVector([...rates(z)]));
    better = false;
    for (let share = 1; share > 1e-6 && !better; share /= 2) {
      const trial = confine(z.map((entry, i) => entry - share * free[i] * move.get(i, 0)));
      const left = sizeAt(rates, trial);
      better = left < size;
      if (better) [z, size] = [trial, left];
    }
  }

  // What is left must be rounding of the terms that balance each other.
  const terms = slopes(rates, z).mulRowVector(z).norm();
  if (size > 1e-10 * Math.max(terms, first)) {
    const rate = Number(size.toPrecision(3));
    throw new ResiduaError(
      'NOT_CONVERGED',
      `trim found no equilibrium near the guess: the state still moves at ${rate}.`,
    );
  }
  return { state: z.slice(0, n), input: z.slice(n) };
}
