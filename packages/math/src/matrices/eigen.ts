import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { ResiduaError } from '../residua-error.js';
import { francisQr, type Mode } from './francis-qr.js';
import { largestEntry } from './norms.js';

export type { Mode };

/** ml-matrix iterates for ever once it meets a NaN, so it only sees finite entries of size about 1. */
function safeScale(M: Matrix): number {
  const largest = largestEntry(M);
  if (!Number.isFinite(largest)) throw new ResiduaError('DIVERGED', 'A matrix overflowed while it was being computed.');
  return largest === 0 ? 1 : 2 ** Math.floor(Math.log2(largest));
}

/** Eigenvalues in rising order, and the orthonormal eigenvectors as columns. */
export function symmetricEigen(M: Matrix): { values: number[]; vectors: Matrix } {
  const scale = safeScale(M);
  const result = new EigenvalueDecomposition(Matrix.div(M, scale), { assumeSymmetric: true });
  return { values: result.realEigenvalues.map(value => value * scale), vectors: result.eigenvectorMatrix };
}

/** Osborne's balancing: powers of two `d` such that `diag(d)⁻¹ A diag(d)` has rows and columns of like size. */
export function balancingScales(A: Matrix): number[] {
  const scales = new Array<number>(A.rows).fill(1);
  for (let sweep = 0, settled = false; sweep < 50 && !settled; sweep++) {
    settled = true;
    for (let i = 0; i < A.rows; i++) {
      // The diagonal counts too, or entries that are only rounding would be blown up to full size.
      let [row, column] = [0, 0];
      for (let j = 0; j < A.rows; j++) {
        row += (Math.abs(A.get(i, j)) * scales[j]) / scales[i];
        column += (Math.abs(A.get(j, i)) * scales[i]) / scales[j];
      }
      const exponent = Math.trunc((Math.log2(row) - Math.log2(column)) / 2);
      if (exponent === 0 || !Number.isFinite(exponent)) continue;
      scales[i] *= 2 ** exponent;
      settled = false;
    }
  }
  return scales;
}

/** The groups of states that all feed one another. Ordered by them, `A` is block triangular. */
function feedbackGroups(A: Matrix): number[][] {
  const feeds = A.to2DArray().map((row, i) => Uint8Array.from(row, (entry, j) => Number(entry !== 0 || i === j)));
  for (const [via, onward] of feeds.entries()) {
    for (const row of feeds) if (row[via] === 1) for (let j = 0; j < row.length; j++) row[j] |= onward[j];
  }
  const states = [...feeds.keys()];
  return states.map(i => states.filter(j => feeds[i][j] & feeds[j][i])).filter((group, i) => group[0] === i);
}

/** Each group is solved on its own, so that a huge entry between two groups cannot spoil either. */
export function eigenvalues(A: Matrix): Mode[] {
  safeScale(A);
  return feedbackGroups(A).flatMap(group => groupEigenvalues(A.selection(group, group)));
}

function groupEigenvalues(A: Matrix): Mode[] {
  const scales = balancingScales(A);
  const balanced = A.clone().mulRowVector(scales).divColumnVector(scales);
  const scale = safeScale(balanced);
  const modes = francisQr(balanced.div(scale).to2DArray());
  return modes.map(({ real, imaginary }) => ({ real: real * scale, imaginary: imaginary * scale }));
}

export function modulus(mode: Mode): number {
  return Math.hypot(mode.real, mode.imaginary);
}

export function spectralRadius(A: Matrix): number {
  return Math.max(0, ...eigenvalues(A).map(modulus));
}

/** `1.5`, or `0.9 ± 0.5i`. */
export function formatMode(mode: Mode): string {
  const short = (value: number): number => Number(value.toPrecision(6));
  return mode.imaginary === 0 ? `${short(mode.real)}` : `${short(mode.real)} ± ${short(Math.abs(mode.imaginary))}i`;
}
