import { ResiduaError } from '@residua/core';
import { block, blockMatrix, congruence, covarianceRoot, solveSemidefinite, symmetricEigen } from '@residua/math';
import { Matrix, solve } from 'ml-matrix';
import { logVolume, type PastMoments } from './past-moments.js';

/** `x⁺ = A x + B u + L e`, `y = C x + e`. */
export type InnovationForm = Readonly<Record<'A' | 'B' | 'C' | 'L', Matrix>>;

/** A trace of ridge, so that channels which repeat one another leave the regressions solvable. */
const RIDGE = 1e-10;

/** An input that the past foretells as well as this has shown nothing of its own effect. */
const FORETOLD = 1e-7;

/** Least squares between two signals, each given as the matrix that picks it out of the stacked past. */
function regress(moments: Matrix, target: Matrix, source: Matrix): { gain: Matrix; rest: Matrix } {
  const spread = source.mmul(moments);
  const normal = spread.mmul(source.transpose()).add(Matrix.eye(source.rows, source.rows, RIDGE));
  const gain = solve(normal, spread.mmul(target.transpose())).transpose();
  return { gain, rest: Matrix.sub(target, gain.mmul(source)) };
}

function pick({ moments }: PastMoments, from: number, length: number): Matrix {
  return block(Matrix.eye(moments.rows), from, 0, length, moments.rows);
}

/** The autoregression with inputs whose length is best by Akaike's criterion, and the covariance of its errors. */
function autoregression(data: PastMoments): { markov: Matrix; errors: Matrix } {
  const { moments, outputs, width, past, samples } = data;
  const fits = Array.from({ length: past }, (_, i) => {
    const { gain, rest } = regress(moments, pick(data, 0, outputs), pick(data, width, (i + 1) * width));
    const errors = congruence(rest, moments).add(Matrix.eye(outputs, outputs, RIDGE));
    return { markov: gain, errors, criterion: logVolume(errors) + (2 * gain.size) / samples };
  });
  const best = fits.reduce((a, b) => (b.criterion < a.criterion ? b : a));
  // Longer than the best, since cutting off a slow tail biases the states.
  return fits[Math.min(past, 2 * (fits.indexOf(best) + 1)) - 1];
}

function requireExcitation(data: PastMoments): void {
  const { moments, outputs, width, past } = data;
  if (width === outputs) return;
  const known = blockMatrix([[pick(data, 0, outputs)], [pick(data, width, past * width)]]);
  const surprise = congruence(regress(moments, pick(data, outputs, width - outputs), known).rest, moments);
  const { values, vectors } = symmetricEigen(surprise);
  if (values[0] > FORETOLD) return;
  const shares = vectors.getColumn(0).map(Math.abs);
  throw new ResiduaError(
    'NO_SOLUTION',
    `u[${shares.indexOf(Math.max(...shares))}] follows from the rest of the log, as under pure feedback: record it with a random probing signal on each input.`,
  );
}

/**
 * Predictor-based subspace identification (PBSID), which stays consistent under feedback. The state is the part of the
 * past that tells most about the future. Gives the largest order on offer, and the model of any order up to that.
 */
export function subspaceModels(data: PastMoments): { mostStates: number; ofOrder(states: number): InnovationForm } {
  const { moments, outputs, width } = data;
  requireExcitation(data);
  const { markov, errors } = autoregression(data);
  const whitened = solveSemidefinite(errors, covarianceRoot(errors)).transpose().mmul(markov);

  // Block row i: what the past adds to the prediction of the reading i steps on.
  const length = markov.columns;
  const future = new Matrix((length / width) * outputs, length);
  for (let i = 0; i * width < length; i++)
    future.setSubMatrix(block(whitened, 0, i * width, outputs, length - i * width), i * outputs, 0);
  const [before, after] = [pick(data, width, length), pick(data, 0, length)];
  const { values, vectors } = symmetricEigen(congruence(future.mmul(before), moments));
  const kept = values.filter(value => value > 1e-12 * values[values.length - 1]).reverse();
  const directions = vectors.flipRows().subMatrix(0, vectors.rows - 1, 0, kept.length - 1);
  const toState = directions.divRowVector(kept.map(Math.sqrt)).transpose().mmul(future);

  function ofOrder(states: number): InnovationForm {
    const T = block(toState, 0, 0, states, length);
    const [state, inputs] = [T.mmul(before), width - outputs];
    const { gain: C, rest: innovation } = regress(moments, pick(data, 0, outputs), state);
    const { gain } = regress(
      moments,
      T.mmul(after),
      blockMatrix([[state], [pick(data, outputs, inputs)], [innovation]]),
    );
    const columns = (from: number, size: number): Matrix => block(gain, 0, from, states, size);
    return { A: columns(0, states), B: columns(states, inputs), C, L: columns(states + inputs, outputs) };
  }
  return { mostStates: kept.length, ofOrder };
}
