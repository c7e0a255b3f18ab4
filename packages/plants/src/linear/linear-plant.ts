import {
  appliedInput,
  checkModel,
  checkOptions,
  type Drive,
  type Model,
  markUnseen,
  type Plant,
  ResiduaError,
  readCommand,
  requirePositive,
  type Simulated,
  transduce,
} from '@residua/core';
import { addProduct, allFinite, flatten, multiply, toVector, zeros } from '@residua/math';
import type { Observable } from 'rxjs';
import type { NoiseLaw } from './noise-laws.js';
import { type NoiseLaws, plantNoise } from './plant-noise.js';

/** The options of `linearPlant`. */
export interface LinearPlantOptions {
  /** The true state one step before the first frame. Default 0. */
  readonly initial?: readonly number[];
  /** The time between frames, in ms. Default 1000. */
  readonly period?: number;
  /**
   * One law for `w` and `v`, or one for each source. `uniform` and `corners` keep to the bounds `E` and `F` where the
   * model has them, and `uniform` is then the default. Otherwise it is `gaussian`, and all have covariances `W` and `V`.
   */
  readonly noise?: NoiseLaw | NoiseLaws;
}

/** A plant that knows the model it follows. */
export interface ModelledPlant<Given extends Model = Model> extends Plant {
  readonly model: Given;
}

/** A plant with a model's noise. `drift` takes the place of `A x`, and must return a fresh list. */
export function noisyPlant<Given extends Model>(
  name: string,
  model: Given,
  options: LinearPlantOptions,
  drift?: (x: readonly number[]) => number[],
): ModelledPlant<Given> {
  const checked = checkModel(model);
  const [A, B, C] = [flatten(checked.A), flatten(checked.B), flatten(checked.C)];
  const initial = toVector('initial', options.initial ?? zeros(A.rows), A.rows, 'one per state');
  const period = requirePositive('period', options.period ?? 1000);
  const { process, sensors, uncertainty, laws } = plantNoise(checked, options.noise);
  const [varyA, varyB, varyC] = (['A', 'B', 'C'] as const).map(key => uncertainty(checked.multiplicative[key]));
  const resting = zeros(B.columns);

  const operator = transduce({
    name,
    config: { model: checked, laws, period, linear: drift === undefined },
    init: context => ({
      k: 0,
      x: initial,
      process: context.random('process'),
      sensors: context.random('sensors'),
      A: context.random('multiplicative.A'),
      B: context.random('multiplicative.B'),
      C: context.random('multiplicative.C'),
    }),
    step(state, drive: Drive, emit: (frame: Simulated) => void) {
      const u = readCommand(drive, resting);
      const applied = appliedInput(drive, u);
      const x = process(addProduct(drift ? drift(state.x) : multiply(A, state.x), B, applied), state.process);
      varyA(x, state.x, state.A);
      varyB(x, applied, state.B);
      const y = varyC(sensors(multiply(C, x), state.sensors), x, state.C);
      if (!allFinite(y)) throw new ResiduaError('DIVERGED', 'the state overflowed: the loop is unstable.');
      state.x = x;
      const k = state.k++;
      emit({ k, t: k * period, y, u, truth: { attacked: false, y, state: x, u: applied } });
    },
  });
  return Object.assign((drives: Observable<Drive>) => markUnseen(operator(drives)), { period, model });
}

/**
 * Simulates `x⁺ = A x + B u + w`, `y = C x + v`, drawing the matrices afresh at each step if the model has multiplicative
 * noise. Each source of noise has a stream of its own. A model without noise gives a plant without noise.
 */
export function linearPlant<Given extends Model>(model: Given, options: LinearPlantOptions = {}): ModelledPlant<Given> {
  return noisyPlant('linearPlant', model, checkOptions('linearPlant', options, ['initial', 'period', 'noise']));
}
