import { checkModel, type Model, noiseCovariances } from '@residua/core';
import { congruence, filterRiccati } from '@residua/math';
import { Matrix, solve } from 'ml-matrix';

/** What `localise` needs behind a Kalman filter. */
export interface BiasSignatures {
  /** Of the settled filter's healthy residual. */
  readonly covariance: number[][];
  /** For each sensor, the residual's settled mean under a bias of 1 in its readings. */
  readonly sensors: { readonly signature: number[][] }[];
  /** For each input, the same when 1 more reaches the plant than was commanded. */
  readonly actuators: { readonly signature: number[][] }[];
}

/** An entry that cancels to this share of its terms is zero: the filter absorbs that bias entirely. */
const ROUNDING = 1e-9;

/**
 * How a lasting bias shows in a Kalman filter's residual. The filter partly believes a biased sensor, so the bias
 * spreads to the other entries, and the largest entry need not be the guilty one.
 */
export function biasSignatures(model: Model): BiasSignatures {
  const checked = checkModel(model);
  const { A, B, C } = checked;
  const { W, V } = noiseCovariances(checked);
  const { P, L } = filterRiccati(A, C, W, V);

  // The prediction's error settles at e = (A − L C) e + B (input bias) − L (sensor bias), and r = C e + sensor bias.
  const settled = C.mmul(solve(Matrix.eye(A.rows).sub(A).add(L.mmul(C)), Matrix.eye(A.rows)));
  const signatures = (direct: Matrix, push: Matrix): { signature: number[][] }[] => {
    const effect = settled.mmul(push).add(direct);
    const terms = Matrix.abs(settled).mmul(Matrix.abs(push)).add(direct);
    return Array.from({ length: push.columns }, (_, j) => ({
      signature: effect.getColumn(j).map((entry, i) => [Math.abs(entry) > ROUNDING * terms.get(i, j) ? entry : 0]),
    }));
  };
  return {
    covariance: congruence(C, P).add(V).to2DArray(),
    sensors: signatures(Matrix.eye(C.rows), Matrix.mul(L, -1)),
    actuators: signatures(new Matrix(C.rows, B.columns), B),
  };
}
