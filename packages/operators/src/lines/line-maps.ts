import type { DesignedStage } from '@residua/core';
import { block, blockMatrix, groupStarts } from '@residua/math';
import { Matrix } from 'ml-matrix';

/** The maps in `y = H [entry mean; references] + Hw w + Hd v`, from pushing identity blocks down the line. */
export function lineMaps(stages: readonly DesignedStage[]): { H: Matrix; Hw: Matrix; Hd: Matrix } {
  const stateStarts = groupStarts(stages.map(({ A }) => A.rows));
  const sensorStarts = groupStarts(stages.map(({ C }) => C.rows));
  const [states, sensors] = [stateStarts[stages.length], sensorStarts[stages.length]];

  // Every signal is a matrix with a column for each entry of [mean and references; w; v].
  const source = (rows: number, first: number): Matrix => {
    const picked = new Matrix(rows, 2 * states + sensors);
    for (let i = 0; i < rows; i++) picked.set(i, first + i, 1);
    return picked;
  };

  let x = source(stages[0].A.rows, 0);
  let estimate = x;
  const readings = stages.map(({ A, B, C, K, Kr, L }, k) => {
    const push = B.mmul(Kr.mmul(source(A.rows, stateStarts[k])).sub(K.mmul(estimate)));
    x = A.mmul(x)
      .add(push)
      .add(source(A.rows, states + stateStarts[k]));
    const y = C.mmul(x).add(source(C.rows, 2 * states + sensorStarts[k]));
    const prediction = A.mmul(estimate).add(push);
    estimate = L.mmul(Matrix.sub(y, C.mmul(prediction))).add(prediction);
    return [y];
  });

  const all = blockMatrix(readings);
  return {
    H: block(all, 0, 0, sensors, states),
    Hw: block(all, 0, states, sensors, states),
    Hd: block(all, 0, 2 * states, sensors, sensors),
  };
}
