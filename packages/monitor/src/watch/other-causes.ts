import type { Weighting } from './weighting.js';

/** A further cause must explain this much energy. */
const LEAST_ENERGY = 25;

const MOST_CAUSES = 3;

/** A channel with less than this left of its own is a copy of those already set free. */
const COPY = 1e-6;

/**
 * Channels that are still wrong once `first` is set free, found greedily (orthogonal least squares). However gross the
 * first cause, it hides no other, and a channel that only mirrors a cause is not listed.
 */
export function otherCauses(first: number, z: Float64Array, { P, alone, size }: Weighting): number[] {
  const left: number[] = [];
  const own: number[] = [];
  for (let i = 0; i < size; i++) {
    left.push(z[i]);
    own.push(1);
  }
  const basis: number[][] = [];
  const causes: number[] = [];
  for (let freed = first; causes.length < MOST_CAUSES; causes.push(freed)) {
    const length = Math.sqrt(own[freed]);
    const explained = left[freed] / length;
    const direction: number[] = [];
    let next = -1;
    let most = LEAST_ENERGY;
    for (let i = 0; i < size; i++) {
      let correlation = P[freed * size + i] * alone[freed] * alone[i];
      for (const earlier of basis) correlation -= earlier[freed] * earlier[i];
      direction.push(correlation / length);
      left[i] -= direction[i] * explained;
      own[i] -= direction[i] * direction[i];
      if (!(own[i] > COPY && left[i] * left[i] > most * own[i])) continue;
      most = (left[i] * left[i]) / own[i];
      next = i;
    }
    if (next < 0) break;
    basis.push(direction);
    freed = next;
  }
  return causes;
}
