import { checkOptions, requireBoolean } from '@residua/core';
import type { Random } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { drawCovariance, drawRoot, isSoundCovariance } from './covariances.js';
import { drawTenths, gram, pick, type Rows, scaled } from './draw.js';
import { isStable, type System } from './dynamics.js';
import { SYSTEM_OPTIONS, type SystemsOptions, systemsWith } from './systems.js';

/** A system with the noise covariances `W` and `V`. */
export interface GaussianModel extends System {
  readonly W: number[][];
  readonly V: number[][];
}

/** A system with the noise bounds `E` and `F`. */
export interface BoundedModel extends System {
  readonly E: number[][];
  readonly F: number[][];
}

/** The options of `gaussianModels` and `boundedModels`. */
export interface ModelsOptions extends SystemsOptions {
  /** Let the process noise of a stable model miss some directions, or all. Default false. */
  readonly singular?: boolean;
}

function allowsSingular(owner: string, options: ModelsOptions): (system: System) => boolean {
  checkOptions(owner, options, [...SYSTEM_OPTIONS, 'singular']);
  const singular = requireBoolean('singular', options.singular ?? false);
  // A mode on the unit circle that no noise reaches has no steady filter.
  return ({ A }) => singular && isStable(A);
}

export function addGaussianNoise(system: System, random: Random, singular = false): GaussianModel {
  return {
    ...system,
    W: drawCovariance(system.A.length, random, singular),
    V: drawCovariance(system.C.length, random),
  };
}

export function hasSoundCovariances({ W, V }: GaussianModel, singular = false): boolean {
  return isSoundCovariance(W, singular) && isSoundCovariance(V);
}

/** Models `{ A, B, C, W, V }` with Gaussian noise. `V` is positive definite. */
export function gaussianModels(options: ModelsOptions = {}): Arbitrary<GaussianModel> {
  const singular = allowsSingular('gaussianModels', options);
  return systemsWith(
    options,
    (system, random) => addGaussianNoise(system, random, singular(system)),
    model => hasSoundCovariances(model, singular(model)),
  );
}

function drawBounds(size: number, random: Random, singular = false): Rows {
  const root = drawRoot(size, random, singular);
  const widen = root[0].length === 0 || random.integer(3) === 0;
  return scaled(widen ? root.map(row => [...row, drawTenths(random)]) : root, pick([0.1, 1], random));
}

/** Models `{ A, B, C, E, F }` with bounded noise. `F` has full row rank. */
export function boundedModels(options: ModelsOptions = {}): Arbitrary<BoundedModel> {
  const singular = allowsSingular('boundedModels', options);
  return systemsWith(
    options,
    (system, random) => ({
      ...system,
      E: drawBounds(system.A.length, random, singular(system)),
      F: drawBounds(system.C.length, random),
    }),
    model => isSoundCovariance(gram(model.E), singular(model)) && isSoundCovariance(gram(model.F)),
  );
}
