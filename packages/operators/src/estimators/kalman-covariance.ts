import { ResiduaError } from '@residua/core';
import {
  allFinite,
  type FlatMatrix,
  filterRiccati,
  flatten,
  hasEntries,
  presentEntries,
  type UdFactor,
  udCovariance,
  udFactor,
  udProject,
  udPropagator,
} from '@residua/math';
import type { Matrix } from 'ml-matrix';
import { SensorBank } from './sensor-bank.js';

/** A Kalman filter's uncertainty after a step. It depends on which readings came, and not on their values. */
export interface Uncertainty {
  readonly factor: UdFactor;
  covariance: number[][];
  residualCovariance: number[][];
  /** Set while nothing changes from one complete frame to the next. */
  settledGain: FlatMatrix | null;
}

/** The covariance half of a Kalman filter. It holds only scratch space, so all subscribers share one. */
export interface KalmanCovariance {
  /** The uncertainty of a given start, or of the steady state. */
  start(covariance: Matrix | 'steady'): Uncertainty;
  /** Moves on by one step with the entries of `residual` that are present. Returns what to add to the prediction. */
  advance(uncertainty: Uncertainty, residual: readonly number[]): number[];
}

/** A relative change this small is rounding. */
const SETTLED = 1e-13;

function unchanged(P: number[][], before: number[][]): boolean {
  for (let i = 0; i < P.length; i++) {
    for (let j = i; j >= 0; j--) {
      if (Math.abs(P[i][j] - before[i][j]) > SETTLED * Math.sqrt(P[i][i]) * Math.sqrt(P[j][j])) return false;
    }
  }
  return true;
}

export function kalmanCovariance(
  { A, C, W, V }: Record<'A' | 'C' | 'W' | 'V', Matrix>,
  settle: boolean,
): KalmanCovariance {
  const [flatA, flatC, flatV, rowsV] = [flatten(A), flatten(C), flatten(V), V.to2DArray()];
  const propagate = udPropagator(W);
  const scratch = new Float64Array(C.size);
  const all = new SensorBank(flatC, rowsV, Array.from(rowsV.keys()));
  let some = all;

  function sensorsFor(residual: readonly number[]): SensorBank {
    if (allFinite(residual)) return all;
    if (!hasEntries(residual, some.present)) some = new SensorBank(flatC, rowsV, presentEntries(residual));
    return some;
  }

  return {
    start(covariance) {
      const factor = udFactor(covariance === 'steady' ? filterRiccati(A, C, W, V).P : covariance);
      const residualCovariance = udProject(factor, flatC, flatV, scratch);
      if (covariance === 'steady') all.observe(factor);
      const settledGain = covariance === 'steady' ? all.gain() : null;
      return { factor, covariance: udCovariance(factor), residualCovariance, settledGain };
    },

    advance(uncertainty, residual) {
      const { factor } = uncertainty;
      const sensors = sensorsFor(residual);
      propagate(factor, flatA);
      if (!allFinite(factor.D)) {
        throw new ResiduaError(
          'DIVERGED',
          'the covariance overflowed: an unstable mode of A has gone unseen for too long.',
        );
      }
      uncertainty.residualCovariance = udProject(factor, flatC, flatV, scratch);
      sensors.observe(factor);
      const covariance = udCovariance(factor);
      const settled = settle && sensors === all && unchanged(covariance, uncertainty.covariance);
      uncertainty.settledGain = settled ? all.gain() : null;
      uncertainty.covariance = covariance;
      return sensors.correction(residual);
    },
  };
}
