import {
  appliedInput,
  checkModel,
  checkOptions,
  type Drive,
  type Model,
  noiseBounds,
  type Plant,
  ResiduaError,
  readCommand,
  requireOneOf,
  requirePositive,
  type Simulated,
  transduce,
} from '@residua/core';
import { addProduct, allFinite, covarianceRoot, flatten, multiply, type Random, toVector, zeros } from '@residua/math';

export interface LinearPlantOptions {
  /** The true state one step before the first frame. Default 0. */
  readonly initial?: readonly number[];
  /** The time between frames, in ms. Default 1000. */
  readonly period?: number;
  /**
   * `gaussian` has the covariances `W` and `V`. `uniform` fills the bounds `E` and `F`, and `corners` stays at their
   * extremes. The default is `uniform` for a model with bounds, and otherwise `gaussian`.
   */
  readonly noise?: 'gaussian' | 'uniform' | 'corners';
}

/** A plant that knows the model it follows. */
export interface ModelledPlant extends Plant {
  readonly model: Model;
}

const DRAWS = {
  gaussian: (random: Random): number => random.gaussian(),
  uniform: (random: Random): number => random.uniform(-1, 1),
  corners: (random: Random): number => 2 * random.integer(2) - 1,
};

/** Simulates `x⁺ = A x + B u + w`, `y = C x + v`. A model without noise gives a plant without noise. */
export function linearPlant(model: Model, options: LinearPlantOptions = {}): ModelledPlant {
  checkOptions('linearPlant', options, ['initial', 'period', 'noise']);
  const checked = checkModel(model);
  const [A, B, C] = [flatten(checked.A), flatten(checked.B), flatten(checked.C)];
  const initial = toVector('initial', options.initial ?? zeros(A.rows), A.rows, 'one per state');
  const period = requirePositive('period', options.period ?? 1000);
  const law = requireOneOf('noise', options.noise ?? (checked.E ? 'uniform' : 'gaussian'), [
    'gaussian',
    'uniform',
    'corners',
  ]);
  const shapes =
    law === 'gaussian'
      ? checked.W && checked.V && { E: covarianceRoot(checked.W), F: covarianceRoot(checked.V) }
      : noiseBounds(checked);
  const [E, F] = [flatten(shapes?.E ?? []), flatten(shapes?.F ?? [])];
  const [w, v, resting] = [zeros(E.columns), zeros(F.columns), zeros(B.columns)];

  const draw = (target: number[], random: Random): number[] => {
    for (let i = 0; i < target.length; i++) target[i] = DRAWS[law](random);
    return target;
  };

  const operator = transduce({
    name: 'linearPlant',
    config: { model: checked, law, period },
    init: context => ({ k: 0, x: initial, process: context.random('process'), sensors: context.random('sensors') }),
    step(state, drive: Drive, emit: (frame: Simulated) => void) {
      const u = readCommand(drive, resting);
      const applied = appliedInput(drive, u);
      const x = addProduct(addProduct(multiply(A, state.x), B, applied), E, draw(w, state.process));
      const y = addProduct(multiply(C, x), F, draw(v, state.sensors));
      if (!allFinite(y)) throw new ResiduaError('DIVERGED', 'the state overflowed: the loop is unstable.');
      state.x = x;
      const k = state.k++;
      emit({ k, t: k * period, y, u, truth: { attacked: false, y, state: x, u: applied } });
    },
  });
  return Object.assign(operator, { period, model });
}
