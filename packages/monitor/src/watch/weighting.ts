import { ResiduaError } from '@residua/core';
import { factorCholesky, flatten, invertCholesky, multiplyInto } from '@residua/math';
import type { Regression } from '../model/parameters.js';

/** A way in which an error shows in the residual. */
export interface Signature {
  readonly direction: Float64Array;
  /** `P · direction`. */
  readonly weighted: Float64Array;
  /** `directionᵀ P direction`. */
  readonly energy: number;
}

export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The residual's covariance `S`, its inverse `P`, and what follows from them. */
export class Weighting {
  readonly size: number;
  readonly P: Float64Array;
  /** `1 / √Pᵢᵢ`: the spread of each channel's residual once the others' are known. */
  readonly alone: Float64Array;
  private readonly signatures: Signature[] = [];

  constructor(
    private readonly regression: Regression,
    readonly S: readonly (readonly number[])[] = regression.covariance,
  ) {
    this.size = S.length;
    const L = flatten(S).data;
    if (!factorCholesky(L, this.size)) {
      throw new ResiduaError('INVALID_MODEL', "The residual's covariance is not positive definite.");
    }
    this.P = invertCholesky(L, this.size);
    this.alone = Float64Array.from(S, (_, i) => 1 / Math.sqrt(this.P[i * this.size + i]));
  }

  /** The signature of an error in one channel's reading `age` rows ago; 0 is now. */
  ofReading(channel: number, age: number): Signature {
    const place = (age + 1) * this.size + channel;
    this.signatures[place] ??= this.sign(channel, age, age);
    return this.signatures[place];
  }

  /** The signature of a bias that has been on a channel for longer than the predictor remembers. */
  ofBias(channel: number): Signature {
    this.signatures[channel] ??= this.sign(channel, 0, this.regression.lags);
    return this.signatures[channel];
  }

  private sign(channel: number, newest: number, oldest: number): Signature {
    const direction = Float64Array.from(this.regression.coefficients, (row, i) => {
      let sum = newest === 0 && i === channel ? 1 : 0;
      for (let age = Math.max(newest, 1); age <= oldest; age++) sum -= row[1 + (age - 1) * this.size + channel];
      return sum;
    });
    const weighted = new Float64Array(this.size);
    multiplyInto(weighted, this.P, direction);
    return { direction, weighted, energy: inner(direction, weighted) };
  }
}
