import { badFrame, checkOptions, describe, ResiduaError, requireFinite, requireOneOf } from '@residua/core';
import { allFinite, type Random } from '@residua/math';

/** Draws `size` uncorrelated numbers of mean 0 and variance 1. It must take all its randomness from `random`. */
export type NoiseSampler = (random: Random, size: number) => ArrayLike<number>;

/**
 * The shape of a noise; the model gives its size. `uniform` fills a box and `corners` stays at its extremes.
 * `laplace` and `studentT`, with that many degrees of freedom, are a Gaussian vector times one random scale.
 */
export type NoiseLaw = 'gaussian' | 'uniform' | 'corners' | 'laplace' | { readonly studentT: number } | NoiseSampler;

/** Overwrites `target` with one draw. */
export type Draw = (target: number[], random: Random) => number[];

function gaussian(target: number[], random: Random, scale = 1): number[] {
  for (let i = 0; i < target.length; i++) target[i] = scale * random.gaussian();
  return target;
}

/** Marsaglia and Tsang's method, for a shape of at least 1. */
function gamma(shape: number, random: Random): number {
  const d = shape - 1 / 3;
  for (;;) {
    const x = random.gaussian();
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && -random.exponential() < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

function studentT(name: string, law: { readonly studentT: number }): Draw {
  const degrees = requireFinite(`${name}.studentT`, checkOptions(name, law, ['studentT']).studentT);
  if (degrees <= 2) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `${name}.studentT is ${degrees}: it must be above 2, or there is no variance.`,
    );
  }
  return (target, random) => gaussian(target, random, Math.sqrt((degrees / 2 - 1) / gamma(degrees / 2, random)));
}

function sampled(name: string, sampler: NoiseSampler): Draw {
  return (target, random) => {
    const values = sampler(random, target.length);
    if (values?.length !== target.length || !allFinite(values)) {
      throw badFrame(
        `the sampler in ${name} gave ${describe(values)}: it must give a list of ${target.length}, all finite.`,
      );
    }
    for (let i = 0; i < target.length; i++) target[i] = values[i];
    return target;
  };
}

/** Draws with variance 1 in each entry. The box of `uniform` has the half-width `reach`. */
export function drawFor(name: string, law: NoiseLaw, reach: number = Math.sqrt(3)): Draw {
  if (typeof law === 'function') return sampled(name, law);
  if (typeof law === 'object' && law !== null) return studentT(name, law);
  switch (requireOneOf(name, law, ['gaussian', 'uniform', 'corners', 'laplace'])) {
    case 'gaussian':
      return gaussian;
    case 'laplace':
      return (target, random) => gaussian(target, random, Math.sqrt(random.exponential()));
    case 'uniform':
      return (target, random) => {
        for (let i = 0; i < target.length; i++) target[i] = random.uniform(-reach, reach);
        return target;
      };
    case 'corners':
      return (target, random) => {
        for (let i = 0; i < target.length; i++) target[i] = 2 * random.integer(2) - 1;
        return target;
      };
  }
}
