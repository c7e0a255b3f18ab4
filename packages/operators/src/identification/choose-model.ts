import { count, ResiduaError } from '@residua/core';
import { blockMatrix, spectralRadius } from '@residua/math';
import { Matrix } from 'ml-matrix';
import { type FittedNoise, fitNoise } from './fit-noise.js';
import { innovations, meanSquare } from './innovations.js';
import { logVolume, type PastMoments } from './past-moments.js';
import type { Row } from './standard-log.js';
import { type InnovationForm, subspaceModels } from './subspace.js';

export const MOST_STATES = 40;

/** The search ends after this many orders in a row that are no better. */
const PATIENCE = 4;

/** Schwarz's criterion. A predictor that does not forget its start is of no use. */
function criterion(form: InnovationForm, stretches: readonly Row[][], { past, samples }: PastMoments): number {
  const { A, B, C, L } = form;
  if (spectralRadius(Matrix.sub(A, L.mmul(C))) >= 1) return Number.POSITIVE_INFINITY;
  const parameters = B.size + C.size + L.size;
  return logVolume(meanSquare(innovations(form, stretches, past).flat())) + (parameters * Math.log(samples)) / samples;
}

export function chooseModel(
  stretches: readonly Row[][],
  data: PastMoments,
  states: number | undefined,
): InnovationForm {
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

/** The same predictor with the last prediction error as extra states, which lets noise move state and reading at once. */
function withErrorStates({ A, B, C, L }: InnovationForm): InnovationForm {
  const below = (M: Matrix): Matrix => blockMatrix([[M], [new Matrix(C.rows, M.columns)]]);
  return { A: below(blockMatrix([[A, L]])), B: below(B), C: blockMatrix([[C, Matrix.eye(C.rows)]]), L: below(L) };
}

/** A model's two noises are independent. Where that predicts clearly worse than the subspace model, it gets more states. */
export function splitNoise(
  form: InnovationForm,
  stretches: readonly Row[][],
  data: PastMoments,
  mayGrow: boolean,
): FittedNoise & { form: InnovationForm } {
  const { past, samples } = data;
  const plain = { form, ...fitNoise(form, stretches, past) };
  const bar = logVolume(plain.errors) - (2 * form.L.size * Math.log(samples)) / samples;
  if (!mayGrow || logVolume(meanSquare(innovations(form, stretches, past).flat())) >= bar) return plain;
  const larger = withErrorStates(form);
  const noise = fitNoise(larger, stretches, past);
  return logVolume(noise.errors) < bar ? { form: larger, ...noise } : plain;
}
