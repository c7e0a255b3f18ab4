import { checkOptions, type Measured, requireBetween, requireInteger } from '@residua/core';
import { congruence, covarianceRoot } from '@residua/math';
import { Matrix } from 'ml-matrix';
import { chooseModel, MOST_STATES, splitNoise } from './choose-model.js';
import { pastMoments } from './past-moments.js';
import { standardLog } from './standard-log.js';

/** The options of `identifyModel`. */
export interface IdentifyModelOptions {
  /** The number of states, up to 40. By default the best by the Bayesian information criterion. */
  readonly states?: number;
  /** How many times wider the bounds are than the log needs. Default 1.25. */
  readonly margin?: number;
}

/** A model learnt from a log, as plain data. It is in deviations from `mean`. */
export interface IdentifiedModel extends Readonly<Record<'A' | 'B' | 'C' | 'W' | 'V' | 'E' | 'F', number[][]>> {
  /** The log's means. Subtract them from each frame, and add `mean.u` to each command. */
  readonly mean: { readonly y: number[]; readonly u: number[] };
  /** `CᵀC`. The states have no physical meaning, so give this as `Q` to weigh the outputs. */
  readonly outputWeight: number[][];
  /** For each output, the share of its variance in the log that the model predicts one step ahead. */
  readonly explained: number[];
}

/**
 * Learns a state-space model from a healthy log of `{ y, u }` frames at a fixed period, with noise covariances and
 * empirical noise bounds. The log may be from a closed loop, if something besides the feedback moves the inputs.
 */
export function identifyModel(log: readonly Measured[], options: IdentifyModelOptions = {}): IdentifiedModel {
  checkOptions('identifyModel', options, ['states', 'margin']);
  const states = options.states === undefined ? undefined : requireInteger('states', options.states, 1, MOST_STATES);
  const margin = requireBetween('margin', options.margin ?? 1.25, 1, 100);
  const { stretches, outputs, inputs } = standardLog(log);
  const data = pastMoments(stretches);
  const { form, W, V, reach, errors } = splitNoise(chooseModel(stretches, data, states), stretches, data, !states);

  // The bounds have the shape of the covariances, so that a set estimator gets the Kalman filter's gain.
  const toUnits = Matrix.diag(outputs.deviations);
  const C = toUnits.mmul(form.C);
  return {
    A: form.A.to2DArray(),
    B: form.B.to2DArray().map(row => row.map((entry, j) => entry / inputs.deviations[j])),
    C: C.to2DArray(),
    W: W.to2DArray(),
    V: congruence(toUnits, V).to2DArray(),
    E: covarianceRoot(W)
      .mul(margin * reach)
      .to2DArray(),
    F: toUnits
      .mmul(covarianceRoot(V))
      .mul(margin * reach)
      .to2DArray(),
    mean: { y: outputs.means, u: inputs.means },
    outputWeight: C.transpose().mmul(C).to2DArray(),
    explained: errors.diag().map(variance => 1 - variance),
  };
}
