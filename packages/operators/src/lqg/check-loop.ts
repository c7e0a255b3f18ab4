import { type CheckedModel, checkOptions, noiseCovariances, ResiduaError } from '@residua/core';
import {
  type GainMatrices,
  isCertain,
  type MatrixLike,
  plain,
  scaleVariances,
  toCovariance,
  toFitting,
  type UncertainSystem,
  type WeightMatrices,
} from '@residua/math';
import { Matrix } from 'ml-matrix';

/** A step costs `xᵀQx + uᵀRu`. */
export interface LqgWeights {
  readonly Q: MatrixLike;
  readonly R: MatrixLike;
}

/** The compensator `u = −K x̂`, `x̂⁺ = A x̂ + B u + L (y − C x̂)`. */
export interface CompensatorGains {
  /** A model without inputs needs none. */
  readonly K?: MatrixLike;
  readonly L: MatrixLike;
}

/** The work grows with the cube of this: seconds at 30 states, and minutes here. */
const MOST_UNCERTAIN_STATES = 150;

export function toSystem(
  model: CheckedModel,
  noise: Record<'W' | 'V', Matrix> = noiseCovariances(model),
): UncertainSystem {
  const { A, B, C, multiplicative } = model;
  const system = scaleVariances({ A, B, C, ...noise, multiplicative }, 1);
  if (!isCertain(system) && A.rows > MOST_UNCERTAIN_STATES) {
    throw new ResiduaError(
      'LIMIT_EXCEEDED',
      `The model has ${A.rows} states: with multiplicative noise the limit is ${MOST_UNCERTAIN_STATES}.`,
    );
  }
  return system;
}

export function checkWeights(owner: string, { A, B }: UncertainSystem, weights: LqgWeights): WeightMatrices {
  checkOptions(owner, weights, ['Q', 'R']);
  return { Q: toCovariance('Q', weights.Q, A.rows, 'state'), R: toCovariance('R', weights.R, B.columns, 'input') };
}

export function checkEstimatorGain({ A, C }: UncertainSystem, L: MatrixLike | undefined): Matrix {
  const because = `it must be ${A.rows}×${C.rows}: one row per state and one column per output`;
  return toFitting('L', L, { rows: A.rows, columns: C.rows, because });
}

export function checkGains(system: UncertainSystem, gains: CompensatorGains): GainMatrices {
  const { rows: states, columns: inputs } = system.B;
  const L = checkEstimatorGain(system, gains?.L);
  if (inputs === 0 && (plain(gains.K ?? []) as unknown[]).length === 0) return { K: new Matrix(0, states), L };
  const because = `it must be ${inputs}×${states}: one row per input and one column per state`;
  return { K: toFitting('K', gains.K, { rows: inputs, columns: states, because }), L };
}
