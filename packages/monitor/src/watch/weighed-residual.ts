import { multiplyInto } from '@residua/math';
import type { Weighting } from './weighting.js';

/** A residual in the three forms that the statistics need. Fitting and watching share it. */
export class WeighedResidual {
  readonly r: Float64Array;
  /** `P r`. */
  readonly weighted: Float64Array;
  /** `(P r)ᵢ / √Pᵢᵢ`, the part of a channel's residual that the others' don't account for; `NaN` where it is missing. */
  readonly z: Float64Array;

  constructor(size: number) {
    [this.r, this.weighted, this.z] = [0, 1, 2].map(() => new Float64Array(size));
  }

  /** Works out the rest from `r`. The row `x` says which readings are missing. */
  weigh(x: Float64Array, { P, alone }: Weighting): void {
    const { r, weighted, z } = this;
    multiplyInto(weighted, P, r);
    for (let i = 0; i < x.length; i++) z[i] = Number.isNaN(x[i]) ? Number.NaN : weighted[i] * alone[i];
  }
}
