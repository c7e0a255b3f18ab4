import { ResiduaError } from '@residua/core';
import { addGram, symmetricEigen } from '@residua/math';
import { Matrix } from 'ml-matrix';
import type { Row } from './standard-log.js';

/**
 * The second moments of `[y(k); u(k+1); y(k−1); u(k); …]`: a pair for now, and one for each step of the past.
 * Each pair is a reading and the input that followed it. Every regression that identification needs is read off this.
 */
export interface PastMoments {
  readonly moments: Matrix;
  readonly outputs: number;
  /** The length of a pair. */
  readonly width: number;
  readonly past: number;
  readonly samples: number;
}

const LONGEST_PAST = 30;
const MOST_REGRESSORS = 240;
const SAMPLES_A_REGRESSOR = 10;
const BATCH = 64;

function choosePast(stretches: readonly Row[][], width: number): { past: number; samples: number } {
  const usable = (past: number): number =>
    stretches.reduce((sum, rows) => sum + Math.max(0, rows.length - past - 1), 0);
  for (let past = Math.min(LONGEST_PAST, Math.floor(MOST_REGRESSORS / width)); past >= 2; past--) {
    if (usable(past) >= SAMPLES_A_REGRESSOR * past * width) return { past, samples: usable(past) };
  }
  const needed = 2 * SAMPLES_A_REGRESSOR * width;
  throw new ResiduaError(
    'TOO_FEW_ROWS',
    `The log has ${usable(2)} frames in unbroken runs: it needs at least ${needed}.`,
  );
}

export function pastMoments(stretches: readonly Row[][]): PastMoments {
  const outputs = stretches[0][0].y.length;
  const width = outputs + stretches[0][0].u.length;
  const { past, samples } = choosePast(stretches, width);
  const size = (past + 1) * width;
  const [sums, batch, window] = [new Float64Array(size * size), new Float64Array(BATCH * size), new Float64Array(size)];

  let waiting = 0;
  for (const rows of stretches) {
    for (let k = 0; k + 1 < rows.length; k++) {
      window.copyWithin(width, 0).set(rows[k].y);
      window.set(rows[k + 1].u, outputs);
      if (k >= past) batch.set(window, size * waiting++);
      if (waiting < BATCH) continue;
      addGram(sums, batch, waiting, size);
      waiting = 0;
    }
  }
  addGram(sums, batch, waiting, size);

  const moments = Matrix.from1DArray(
    size,
    size,
    sums.map((_, at) => {
      const [i, j] = [Math.floor(at / size), at % size];
      return sums[Math.max(i, j) * size + Math.min(i, j)] / samples;
    }),
  );
  return { moments, outputs, width, past, samples };
}

/** The log of the determinant of a covariance of scaled channels. */
export function logVolume(covariance: Matrix): number {
  return symmetricEigen(covariance).values.reduce((sum, value) => sum + Math.log(Math.max(value, 1e-14)), 0);
}
