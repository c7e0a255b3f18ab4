import type { Simulated } from '@residua/core';
import { presentEntries } from '@residua/math';
import type { Rows } from '../arbitraries/draw.js';
import { minus, outputMatrix, outputResidual, outputVector, presentPart } from './read-output.js';

/** What the properties read of an estimator's frames. The residual is optional, and tested if it is there. */
export interface EstimatorOutput {
  readonly estimate: ArrayLike<number>;
  readonly covariance: readonly ArrayLike<number>[];
  readonly residual?: ArrayLike<number>;
  readonly residualCovariance?: readonly ArrayLike<number>[];
}

/** An estimator's word that `error` has mean 0 and this covariance. */
export interface Claim {
  readonly step: number;
  /** The field that makes the claim, and the thing that it is about. */
  readonly field: 'covariance' | 'residualCovariance';
  readonly about: 'error' | 'residual';
  /** The place of each entry in the whole vector: missing readings are left out. */
  readonly places: number[];
  readonly error: number[];
  readonly covariance: Rows;
  /** The sizes of the numbers whose difference the error is, which set its rounding. */
  readonly magnitude: number[];
}

/** The claims that an estimator makes on one frame. */
export function readClaims({ y, truth: { state } }: Simulated, output: EstimatorOutput, step: number): Claim[] {
  const [n, p] = [state.length, y.length];
  const error = minus(state, outputVector(step, 'estimate', output?.estimate, n));
  const covariance = outputMatrix(step, 'covariance', output.covariance, n, n);
  const places = [...state.keys()];
  const ofState: Claim = { step, field: 'covariance', about: 'error', places, error, covariance, magnitude: state };

  if (output.residual === undefined || output.residualCovariance === undefined) return [ofState];
  const residual = outputResidual(step, output.residual, y);
  const present = presentEntries(residual);
  if (present.length === 0) return [ofState];
  const ofResidual: Claim = {
    step,
    field: 'residualCovariance',
    about: 'residual',
    places: present,
    error: present.map(i => residual[i]),
    covariance: presentPart(outputMatrix(step, 'residualCovariance', output.residualCovariance, p, p), residual, true),
    magnitude: present.map(i => y[i]),
  };
  return [ofResidual, ofState];
}
