import { checkOptions, count, type Measured, ResiduaError, requireBetween, requireInteger } from '@residua/core';
import { congruence, covarianceRoot, spectralRadius } from '@residua/math';
import { Matrix } from 'ml-matrix';
import { fitNoise } from './fit-noise.js';
import { innovations, meanSquare } from './innovations.js';
import { logVolume, type PastMoments, pastMoments } from './past-moments.js';
import { type Row, standardLog } from './standard-log.js';
import { type InnovationForm, subspaceModels } from './subspace.js';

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

const MOST_STATES = 40;

/** The search ends after this many orders in a row that are no better. */
const PATIENCE = 4;

/** Schwarz's criterion. A predictor that does not forget its start is of no use. */
function criterion(form: InnovationForm, stretches: readonly Row[][], { past, samples }: PastMoments): number {
  const { A, B, C, L } = form;
  if (spectralRadius(Matrix.sub(A, L.mmul(C))) >= 1) return Number.POSITIVE_INFINITY;
  const parameters = B.size + C.size + L.size;
  return logVolume(meanSquare(innovations(form, stretches, past).flat())) + (parameters * Math.log(samples)) / samples;
}

function chooseModel(stretches: readonly Row[][], data: PastMoments, states: number | undefined): InnovationForm {
  const { mostStates, ofOrder } = subspaceModels(data);
  if (states !== undefined && states > mostStates) {
    throw new ResiduaError(
      'NO_SOLUTION',
      `states is ${states}, but the log shows at most ${count(mostStates, 'state')}.`,
    );
  }
  let best: { form?: InnovationForm; order: number; value: number } = {
    order: MOST_STATES,
    value: Number.POSITIVE_INFINITY,
  };
  const last = states ?? Math.min(mostStates, MOST_STATES);
  for (let order = states ?? 1; order <= Math.min(last, best.order + PATIENCE); order++) {
    const form = ofOrder(order);
    const value = criterion(form, stretches, data);
    if (value < best.value) best = { form, order, value };
  }
  if (best.form) return best.form;
  throw new ResiduaError(
    'UNSTABLE',
    'No model of that order predicts the log stably: give more frames, or other states.',
  );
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
  const form = chooseModel(stretches, data, states);
  const { W, V, reach, errors } = fitNoise(form, stretches, data.past);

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
