import { checkOptions, type PlainModel, requireFinite, requireNonNegative, requireOneOf } from '@residua/core';
import { type LinearPlantOptions, type ModelledPlant, noisyPlant } from '../linear/linear-plant.js';

/** The options of `invertedPendulum`. */
export interface InvertedPendulumOptions extends Pick<LinearPlantOptions, 'initial' | 'noise'> {
  /** The constant `m` in the model. Default 5. */
  readonly mass?: number;
  /** The constant that the plant really has. Default `mass`. */
  readonly trueMass?: number;
  /** The model's multiplicative variance, on both `A` and `C`. Default 0. */
  readonly variance?: number;
  /** The multiplicative variance that the plant really has. Default `variance`. */
  readonly trueVariance?: number;
  /** The variance of each entry of `w` and `v`, which are Laplace unless `noise` says otherwise. Default 2. */
  readonly noiseVariance?: number;
  /** `nonlinear` keeps `sin θ`. That pendulum stays up only under far less noise than the default. Default `linear`. */
  readonly dynamics?: 'linear' | 'nonlinear';
}

const STEP = 0.1;

function pendulumModel(mass: number, variance: number, noiseVariance: number): PlainModel & { readonly B: number[][] } {
  return {
    A: [
      [1, STEP],
      [STEP * mass, 1],
    ],
    B: [[0], [STEP]],
    C: [[1, 0]],
    W: noiseVariance,
    V: noiseVariance,
    multiplicative: {
      A: [
        {
          direction: [
            [0, 0],
            [1, 0],
          ],
          variance,
        },
      ],
      C: [{ direction: [[0.1, 0]], variance }],
    },
  };
}

/**
 * The pendulum `θ̈ = m sin θ + τ` of Renganathan, Gravell, Ruths and Summers, in Euler steps of 0.1 s. The state is the angle
 * from upright and its rate, and the angle is measured. `model` is what the designer believes, which may not be the truth.
 */
export function invertedPendulum(
  options: InvertedPendulumOptions = {},
): ModelledPlant<PlainModel & { readonly B: number[][] }> {
  checkOptions('invertedPendulum', options, [
    'mass',
    'trueMass',
    'variance',
    'trueVariance',
    'noiseVariance',
    'dynamics',
    'noise',
    'initial',
  ]);
  const mass = requireFinite('mass', options.mass ?? 5);
  const trueMass = requireFinite('trueMass', options.trueMass ?? mass);
  const variance = requireNonNegative('variance', options.variance ?? 0);
  const trueVariance = requireNonNegative('trueVariance', options.trueVariance ?? variance);
  const noiseVariance = requireNonNegative('noiseVariance', options.noiseVariance ?? 2);
  const linear = requireOneOf('dynamics', options.dynamics ?? 'linear', ['linear', 'nonlinear']) === 'linear';

  const swing = (x: readonly number[]): number[] => [x[0] + STEP * x[1], x[1] + STEP * trueMass * Math.sin(x[0])];
  const plant = noisyPlant(
    'invertedPendulum',
    pendulumModel(trueMass, trueVariance, noiseVariance),
    { initial: options.initial, noise: options.noise ?? 'laplace', period: 1000 * STEP },
    linear ? undefined : swing,
  );
  return Object.assign(plant, { model: pendulumModel(mass, variance, noiseVariance) });
}
