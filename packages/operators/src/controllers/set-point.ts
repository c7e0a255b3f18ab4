import { checkModel, type Model, ResiduaError } from '@residua/core';
import { blockMatrix, largestEntry, toVector, zeros } from '@residua/math';
import { Matrix, pseudoInverse } from 'ml-matrix';
import type { SetPoint } from './state-feedback.js';

/** The resting state and input at which the plant reads `output`. Where there are many, the smallest. */
export function setPoint(model: Model, output: readonly number[]): Required<SetPoint> {
  const { A, B, C } = checkModel(model);
  const wanted = Matrix.columnVector([...zeros(A.rows), ...toVector('output', output, C.rows, 'one per row of C')]);

  // [A − I, B; C, 0] [state; input] = [0; output], with each row scaled to size 1.
  const balance = blockMatrix([
    [Matrix.sub(A, Matrix.eye(A.rows)), B],
    [C, 0],
  ]);
  const sizes = balance
    .clone()
    .abs()
    .max('row')
    .map(size => size || 1);
  balance.divColumnVector(sizes);
  wanted.divColumnVector(sizes);
  const rest = pseudoInverse(balance, 1e-12).mmul(wanted);
  if (largestEntry(balance.mmul(rest).sub(wanted)) > 1e-8 * largestEntry(wanted)) {
    throw new ResiduaError('NO_SOLUTION', `No constant input holds the outputs at [${output.join(', ')}].`);
  }
  const entries = rest.to1DArray();
  return { state: entries.slice(0, A.rows), input: entries.slice(A.rows) };
}
