import { ResiduaError } from '@residua/core';
import { dare, fromRows, largestEntry, type Random, spectralRadius } from '@residua/math';
import { drawTenths, pick, type Rows, rowsOf } from './draw.js';

/** `x⁺ = A x + B u`, `y = C x`, as plain rows. */
export interface System {
  readonly A: number[][];
  readonly B: number[][];
  readonly C: number[][];
}

/** `stable` has a spectral radius of at most 0.95, and `unstable` one from 1 to 1.25. */
export type Stability = 'stable' | 'unstable' | 'any';

const STABLE_RADIUS = 0.95;
const LARGEST_RADIUS = 1.25;
const LARGEST_TRANSIENT = 10;
const LARGEST_RICCATI = 500;

/** Dense, sparse, triangular, or a chain of repeated modes such as a double integrator. */
export function drawDynamics(states: number, stable: boolean, random: Random): Rows {
  const radius = pick(stable ? [0.3, 0.5, 0.7, 0.8, 0.9, 0.94] : [1, 1.05, 1.1, 1.2], random);
  const dense = (): number => drawTenths(random);
  const sparse = (): number => (random.integer(2) === 0 ? dense() : 0);
  const triangular = (i: number, j: number): number => (i <= j ? dense() : 0);
  const chain = (i: number, j: number): number => (i === j ? 1 : Number(j === i + 1) / 2);
  const shape = rowsOf(states, states, pick([dense, dense, sparse, triangular, chain], random));
  const factor = radius / Math.max(0.1, spectralRadius(fromRows(shape)));
  return shape.map(row => row.map(entry => Math.round(100 * entry * factor) / 100 + 0));
}

function hasMildTransient(A: Rows): boolean {
  let power = fromRows(A);
  for (let doubling = 0; doubling < 6; doubling++, power = power.mmul(power)) {
    if (largestEntry(power) > LARGEST_TRANSIENT) return false;
  }
  return true;
}

/** A rank test would pass a mode that is barely within reach; the cost of steering it does not. */
function isEasilyStabilised(A: Rows, B: Rows): boolean {
  try {
    return dare({ A, B, Q: 1, R: 1 }).X.every((row, i) => row[i] <= LARGEST_RICCATI);
  } catch (error) {
    if (error instanceof ResiduaError) return false;
    throw error;
  }
}

export const transposed = (M: Rows): Rows => rowsOf(M[0].length, M.length, (i, j) => M[j][i]);

export const isStable = (A: Rows): boolean => spectralRadius(fromRows(A)) <= STABLE_RADIUS;

/** Whether every sensor and input does something, and the dynamics are as asked and well conditioned. */
export function isSoundSystem({ A, B, C }: System, stability: Stability): boolean {
  if (![...C, ...transposed(B)].every(line => line.some(entry => entry !== 0))) return false;
  const radius = spectralRadius(fromRows(A));
  if (radius <= STABLE_RADIUS) return stability !== 'unstable' && hasMildTransient(A);
  if (stability === 'stable' || radius < 1 || radius > LARGEST_RADIUS) return false;
  return isEasilyStabilised(transposed(A), transposed(C)) && (B[0].length === 0 || isEasilyStabilised(A, B));
}
