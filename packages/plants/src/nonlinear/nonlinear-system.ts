import { checkOptions, count, describe, type Model, ResiduaError, requireFunction } from '@residua/core';
import { allFinite, toVector } from '@residua/math';

/** `ẋ = derivative(x, u)` and `y = output(x)`. The noise is added once a sample, as in a `Model`. */
export interface NonlinearSystem extends Pick<Model, 'W' | 'V' | 'E' | 'F'> {
  /** The rate of change of each state, per second. */
  derivative(x: readonly number[], u: readonly number[]): readonly number[];
  output(x: readonly number[]): readonly number[];
  /** Hard stops on the state, such as a tank's floor and brim. Use ±Infinity for a state without one. */
  readonly bounds?: { readonly min?: readonly number[]; readonly max?: readonly number[] };
}

/** A state, and the input that goes with it. */
export interface OperatingPoint {
  readonly state: readonly number[];
  /** Leave it out for a system without inputs. */
  readonly input?: readonly number[];
}

/** A user's system, wrapped so that a wrong answer is an error and not a wrong simulation. */
export interface CheckedSystem {
  readonly state: number[];
  readonly input: number[];
  derivative(x: readonly number[], u: readonly number[]): readonly number[];
  output(x: readonly number[]): number[];
  /** Cuts a state to the bounds, in place. */
  confine(x: number[]): number[];
}

function answer(name: string, value: readonly number[], length: number, x: readonly number[]): readonly number[] {
  if (!Array.isArray(value) || value.length !== length) {
    const wanted = count(length, 'number');
    throw new ResiduaError('INVALID_MODEL', `${name} returned ${describe(value)}: it must return a list of ${wanted}.`);
  }
  if (allFinite(value)) return value;
  const at = value.findIndex(entry => !Number.isFinite(entry));
  throw new ResiduaError('DIVERGED', `${name}[${at}] is ${describe(value[at])} at the state [${x.join(', ')}].`);
}

function checkBounds(bounds: NonNullable<NonlinearSystem['bounds']>, states: number): (x: number[]) => number[] {
  checkOptions('bounds', bounds, ['min', 'max']);
  const side = (name: 'min' | 'max', open: number): readonly number[] => {
    const ends = bounds[name] ?? new Array<number>(states).fill(open);
    const finite = Array.isArray(ends) ? ends.map(end => (end === open ? 0 : end)) : ends;
    toVector(`bounds.${name}`, finite, states, 'one per state');
    return [...ends];
  };
  const [min, max] = [side('min', Number.NEGATIVE_INFINITY), side('max', Number.POSITIVE_INFINITY)];
  const crossed = min.findIndex((least, i) => least > max[i]);
  if (crossed >= 0) throw new ResiduaError('INVALID_MODEL', `The bounds of state ${crossed} cross.`);
  return x => {
    for (let i = 0; i < states; i++) x[i] = Math.min(max[i], Math.max(min[i], x[i]));
    return x;
  };
}

/** Checks a system by trying it at a point, which also gives its sizes. */
export function checkSystem(system: NonlinearSystem, point: OperatingPoint): CheckedSystem {
  requireFunction('derivative', system?.derivative);
  requireFunction('output', system.output);
  const state = toVector('state', point?.state);
  if (state.length === 0) throw new ResiduaError('SHAPE_MISMATCH', 'state is empty: it needs at least one entry.');
  const input = toVector('input', point.input ?? []);
  const outputs = system.output(state)?.length || 1;

  const checked: CheckedSystem = {
    state,
    input,
    derivative: (x, u) => answer('derivative', system.derivative(x, u), state.length, x),
    output: x => answer('output', system.output(x), outputs, x).slice(),
    confine: system.bounds === undefined ? x => x : checkBounds(system.bounds, state.length),
  };
  checked.derivative(state, input);
  checked.output(state);
  return checked;
}
