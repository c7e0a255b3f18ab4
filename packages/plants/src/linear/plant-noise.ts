import { type CheckedModel, type CheckedTerm, checkOptions } from '@residua/core';
import { addProduct, covarianceRoot, flatten, type Random, zeros } from '@residua/math';
import { Matrix } from 'ml-matrix';
import { drawFor, type NoiseLaw } from './noise-laws.js';

/** A law for each source of noise. */
export interface NoiseLaws {
  readonly process?: NoiseLaw;
  readonly sensors?: NoiseLaw;
  /** Each multiplicative term draws on its own. Default `gaussian`. */
  readonly multiplicative?: NoiseLaw;
}

/** Adds one draw to `target`, and returns it. */
export type AddNoise = (target: number[], random: Random) => number[];

/** Adds `Σ γᵢ Dᵢ x` to `target`, and returns it. */
export type AddUncertainty = (target: number[], x: readonly number[], random: Random) => number[];

export interface PlantNoise {
  readonly process: AddNoise;
  readonly sensors: AddNoise;
  uncertainty(terms: readonly CheckedTerm[]): AddUncertainty;
  /** The laws as plain data, for a block's `config`. */
  readonly laws: unknown;
}

/** A box law fills the bounds if there are any. Otherwise every law has the covariance, or that of the filled bounds. */
function additive(name: string, law: NoiseLaw, covariance?: Matrix, bounds?: Matrix): AddNoise {
  const boxed = bounds !== undefined && (law === 'uniform' || law === 'corners');
  const draw = drawFor(name, law, boxed ? 1 : undefined);
  const root = boxed ? bounds : covariance ? covarianceRoot(covariance) : bounds && Matrix.div(bounds, Math.sqrt(3));
  if (root === undefined) return target => target;
  const [shape, scratch] = [flatten(root), zeros(root.columns)];
  const scales = Float64Array.from(root.diag());
  const independent = root.isSquare() && Matrix.sub(root, Matrix.diag(scales)).abs().max() === 0;
  if (!independent) return (target, random) => addProduct(target, shape, draw(scratch, random));
  return (target, random) => {
    const drawn = draw(scratch, random);
    for (let i = 0; i < scales.length; i++) target[i] += scales[i] * drawn[i];
    return target;
  };
}

function multiplicative(law: NoiseLaw): PlantNoise['uncertainty'] {
  const draw = drawFor('noise.multiplicative', law);
  return terms => {
    const directions = terms.map(({ direction, variance }) => flatten(Matrix.mul(direction, Math.sqrt(variance))));
    const [scalar, scaled] = [[0], zeros(directions[0]?.columns ?? 0)];
    return (target, x, random) => {
      for (const direction of directions) {
        const size = draw(scalar, random)[0];
        for (let i = 0; i < scaled.length; i++) scaled[i] = size * x[i];
        addProduct(target, direction, scaled);
      }
      return target;
    };
  };
}

/** The noise sources of a simulated plant. A single law stands for both `process` and `sensors`. */
export function plantNoise(
  model: Pick<CheckedModel, 'W' | 'V' | 'E' | 'F'>,
  noise: NoiseLaw | NoiseLaws = {},
): PlantNoise {
  const apart = typeof noise === 'object' && noise !== null && !('studentT' in noise);
  const given: NoiseLaws = apart
    ? checkOptions('noise', noise, ['process', 'sensors', 'multiplicative'])
    : { process: noise, sensors: noise };
  const usual = model.E ? 'uniform' : 'gaussian';
  const { process = usual, sensors = usual, multiplicative: scalars = 'gaussian' } = given;
  return {
    process: additive(apart ? 'noise.process' : 'noise', process, model.W, model.E),
    sensors: additive(apart ? 'noise.sensors' : 'noise', sensors, model.V, model.F),
    uncertainty: multiplicative(scalars),
    laws: [process, sensors, scalars].map(law => (typeof law === 'function' ? 'sampler' : law)),
  };
}
