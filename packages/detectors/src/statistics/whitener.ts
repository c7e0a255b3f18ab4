import { badFrame, describe, type Measured, type Residual } from '@residua/core';
import { DEPENDENT, factorLdl, hasEntries, presentEntries, solveUnitLower } from '@residua/math';
import { rankSuspects } from './rank-suspects.js';

function checkShape({ residual, residualCovariance: S }: Residual): void {
  if (!Array.isArray(residual))
    throw badFrame(`residual is ${describe(residual)}: put an estimator before the detector.`);
  if (!Array.isArray(S) || S.length !== residual.length) {
    const size = residual.length;
    throw badFrame(`residualCovariance is ${describe(S)}: it must be ${size}×${size}, like the residual.`);
  }
}

/** A broken estimator must not pass for a missing reading. */
function checkEntries(frame: Residual & Partial<Measured>): void {
  frame.residual.forEach((entry, i) => {
    const missing = Number.isNaN(entry) && !(frame.y?.length === frame.residual.length && Number.isFinite(frame.y[i]));
    if (!missing && !Number.isFinite(entry)) {
      throw badFrame(`residual[${i}] is ${describe(entry)}: it must be finite, or NaN where the reading is missing.`);
    }
  });
}

/**
 * Turns a frame's residual into independent entries of variance 1. It factors the covariance again only when that,
 * or the set of missing entries, changes. It holds only scratch space, so subscribers can share one.
 */
export class Whitener {
  /** The channels that the last frame had. */
  present: readonly number[] = [];
  /** One entry for each channel that is present. */
  white: Float64Array = new Float64Array(0);
  /** How many of those are independent. */
  degrees = 0;
  /** The sum of their squares, `rᵀS⁻¹r`. */
  energy = 0;
  private known: Float64Array = new Float64Array(0);
  private L: Float64Array = new Float64Array(0);
  private solved: Float64Array = new Float64Array(0);
  private scales: Float64Array = new Float64Array(0);

  read(frame: Residual): void {
    checkShape(frame);
    const { residual, residualCovariance: S } = frame;
    if (residual.length !== this.white.length) this.resize(residual.length);
    const changed = this.remember(S);
    // The usual frame is complete, like the one before it, and then a finite energy vouches for every entry.
    if (!changed && this.present.length === residual.length && this.whiten(residual)) return;

    const sameEntries = hasEntries(residual, this.present);
    if (!sameEntries) this.present = presentEntries(residual);
    if (changed || !sameEntries) this.factor(S);
    if (!this.whiten(residual) || this.present.length < residual.length) checkEntries(frame);
    // With finite entries, only overflow gives a NaN.
    if (Number.isNaN(this.energy)) this.energy = Number.POSITIVE_INFINITY;
  }

  /** For each channel that is present, how far the energy of `white` falls when that channel alone is set free. */
  contributions(white: ArrayLike<number> = this.white): number[] {
    const { present, scales } = this;
    const signature = new Float64Array(present.length);
    return present.map((_, channel) => {
      signature.fill(0)[channel] = 1;
      solveUnitLower(this.L, signature, present.length);
      let [along, length] = [0, 0];
      for (let i = channel; i < present.length; i++) {
        along += signature[i] * scales[i] * white[i];
        length += (signature[i] * scales[i]) ** 2;
      }
      return (along / Math.sqrt(length)) ** 2;
    });
  }

  /** The channels that best explain `white`, likeliest first. */
  suspects(white: ArrayLike<number> = this.white): number[] {
    return rankSuspects(this.contributions(white)).map(place => this.present[place]);
  }

  /** Solves `L z = r` and scales `z`, in one pass. Says whether the energy is finite. */
  private whiten(residual: readonly number[]): boolean {
    const { present, L, solved, scales, white } = this;
    let energy = 0;
    for (let i = 0; i < present.length; i++) {
      let sum = residual[present[i]] ?? Number.NaN;
      for (let j = 0, at = i * present.length; j < i; j++) sum -= L[at++] * solved[j];
      solved[i] = sum;
      sum *= scales[i];
      white[i] = sum;
      energy += sum * sum;
    }
    this.energy = energy;
    return Number.isFinite(energy);
  }

  private resize(size: number): void {
    this.present = [];
    this.degrees = 0;
    this.white = new Float64Array(size);
    this.solved = new Float64Array(size);
    this.scales = new Float64Array(size);
    this.L = new Float64Array(size * size);
    this.known = new Float64Array((size * (size + 1)) / 2).fill(Number.NaN);
  }

  /** Keeps the lower triangle, and says whether it is new. */
  private remember(S: number[][]): boolean {
    const { known } = this;
    let changed = false;
    for (let i = 0, at = 0; i < S.length; i++) {
      const row = S[i];
      if (row?.length !== S.length) this.refuse(`has ${describe(row)} as row ${i}: it must be square`);
      for (let j = 0; j <= i; j++, at++) {
        if (known[at] === row[j]) continue;
        known[at] = row[j];
        changed = true;
      }
    }
    return changed;
  }

  private factor(S: number[][]): void {
    const { present, scales } = this;
    if (!factorLdl(S, present, this.L, scales)) this.refuse('is not a finite, positive semidefinite matrix');
    this.degrees = 0;
    for (let i = 0; i < present.length; i++) {
      if (scales[i] > 0) this.degrees++;
      // A channel that the others determine adds no freedom, but any real disagreement with them must alarm.
      scales[i] = 1 / Math.sqrt(scales[i] || DEPENDENT * S[present[i]][present[i]] || 1e-200);
    }
  }

  private refuse(problem: string): never {
    this.known.fill(Number.NaN);
    throw badFrame(`residualCovariance ${problem}.`);
  }
}
