import { checkLine, type Line, type LineDesign, ResiduaError } from '@residua/core';
import {
  block,
  blockMatrix,
  covarianceRoot,
  groupOverlap,
  groupStarts,
  largestEntry,
  orthonormalGroups,
  plain,
  symmetrise,
} from '@residua/math';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { withGains } from './line-gains.js';
import { lineMaps } from './line-maps.js';

/** `M blockDiagonal(√X₀, √X₁, …)`, without multiplying by the zeros. */
function throughRoots(M: Matrix, covariances: readonly Matrix[]): Matrix[] {
  const starts = groupStarts(covariances.map(X => X.rows));
  return covariances.flatMap((X, k) =>
    X.rows === 0 ? [] : [block(M, 0, starts[k], M.rows, X.rows).mmul(covarianceRoot(X))],
  );
}

/** `Hdᵀ covariance⁻¹ Hd`. */
function informationOf(covariance: Matrix, Hd: Matrix): Matrix {
  const cholesky = Number.isFinite(largestEntry(covariance)) ? new CholeskyDecomposition(covariance) : undefined;
  const pivots = cholesky?.lowerTriangularMatrix.diag() ?? [];
  const lost = pivots.some((pivot, i) => !(pivot ** 2 > 1e-12 * covariance.get(i, i)));
  if (cholesky === undefined || lost) {
    const cause = 'Its parts vary over a million times as much as its sensors do: check for unstable stages and tiny V';
    throw new ResiduaError('DIVERGED', `The line's covariance is singular to rounding. ${cause}.`);
  }
  return symmetrise(Hd.transpose().mmul(cholesky.solve(Hd)));
}

function asLists(_key: string, value: unknown): unknown {
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : plain(value);
}

/** Designs each stage's controller and filter, and works out how a part's readings vary and what a bias does to them. */
export function designLine(line: Line): LineDesign {
  const stages = withGains(checkLine(line));
  const sensors = stages.map(({ C }) => C.rows);
  const { H, Hw, Hd } = lineMaps(stages);
  const [W, V] = [stages.map(stage => stage.W), stages.map(stage => stage.V)];
  const root = blockMatrix([[...throughRoots(Hw, W), ...throughRoots(Hd, V)]]);
  const covariance = symmetrise(root.mmul(root.transpose()));
  const information = informationOf(covariance, Hd);

  return {
    line: JSON.parse(JSON.stringify(line, asLists)),
    sensors,
    K: stages.slice(1).map(({ K }) => K.to2DArray()),
    Kr: stages.slice(1).map(({ Kr }) => Kr.to2DArray()),
    L: stages.map(({ L }) => L.to2DArray()),
    H: H.to2DArray(),
    Hw: Hw.to2DArray(),
    Hd: Hd.to2DArray(),
    mean: H.mmul(Matrix.columnVector(stages.flatMap(({ reference }) => reference))).to1DArray(),
    covariance: covariance.to2DArray(),
    information: information.to2DArray(),
    ...groupOverlap(orthonormalGroups(information, sensors)),
  };
}
