import { atStage, type CheckedStage, type DesignedStage } from '@residua/core';
import { congruence, solveSemidefinite } from '@residua/math';
import { Matrix } from 'ml-matrix';

/** From the last stage back: `Kr = (BᵀSB + R)⁻¹BᵀS`, `K = Kr A`, where `S` is the cost of a stage's state from there on. */
function controllerGains(stages: readonly CheckedStage[]): { K: Matrix; Kr: Matrix }[] {
  const gains = [];
  let later: Matrix | 0 = 0;
  for (let k = stages.length - 1; k >= 0; k--) {
    const { A, B, Q, R } = stages[k];
    const S: Matrix = Matrix.add(Q, later);
    const Bt = B.transpose();
    const best: Matrix = atStage(k, () => solveSemidefinite(congruence(Bt, S).add(R), Bt.mmul(S)));
    const K: Matrix = stages[k].K ?? best.mmul(A);
    gains[k] = { K, Kr: stages[k].Kr ?? best };
    // This form holds for a gain of the user's own too.
    later = congruence(Matrix.sub(A, B.mmul(K)).transpose(), S).add(congruence(K.transpose(), R));
  }
  return gains;
}

/** From the entry on: Kalman's gain, with Joseph's update, which holds for any gain. */
function filterGains(stages: readonly CheckedStage[]): Matrix[] {
  let P = new Matrix(stages[0].A.rows, stages[0].A.rows);
  return stages.map(({ A, C, W, V, L: own }, k) => {
    const prior = congruence(A, P).add(W);
    const L = own ?? atStage(k, () => solveSemidefinite(congruence(C, prior).add(V), C.mmul(prior)).transpose());
    P = congruence(Matrix.eye(A.rows).sub(L.mmul(C)), prior).add(congruence(L, V));
    return L;
  });
}

/** Fills in every gain that the user did not give. */
export function withGains(stages: readonly CheckedStage[]): DesignedStage[] {
  const [controllers, filters] = [controllerGains(stages), filterGains(stages)];
  return stages.map((stage, k) => ({ ...stage, ...controllers[k], L: filters[k] }));
}
