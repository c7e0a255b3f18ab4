import { Matrix } from 'ml-matrix';
import { findRoot } from '../equations/find-root.js';
import { congruenceAdder } from '../kernels/add-congruence.js';
import { type FlatMatrix, flatten } from '../kernels/flat-matrix.js';
import { block, blockMatrix } from '../matrices/blocks.js';
import { spectralRadius } from '../matrices/eigen.js';
import { largestEntry } from '../matrices/norms.js';
import { congruence, symmetrise } from '../matrices/symmetric.js';
import { fixedPoint, type PositiveMap, perronRoot } from './krylov.js';
import {
  type GainMatrices,
  isCertain,
  type LoopCovariances,
  processSpread,
  sensorSpread,
  type UncertainSystem,
} from './uncertain-system.js';

// With z = [x; x − x̂], the second moment follows Z ← D Z Dᵀ + N(Z) + S: the nominal loop, the multiplicative noise
// and the additive noise. The nominal part is summed exactly, so slow modes cost next to nothing.

const MOST_DOUBLINGS = 48;

/** `D = [A − B K, B K; 0, A − L C]`. */
function nominalLoop({ A, B, C }: UncertainSystem, { K, L }: GainMatrices): Matrix {
  const BK = B.mmul(K);
  return blockMatrix([
    [Matrix.sub(A, BK), BK],
    [0, Matrix.sub(A, L.mmul(C))],
  ]);
}

/** `S ↦ Σ Dᵏ S Dᵏᵀ`, by doubling with the powers of `D` kept; undefined where `D` is not stable. */
function nominalSum(D: Matrix): PositiveMap | undefined {
  const powers: FlatMatrix[] = [];
  for (let power = D; !(largestEntry(power) < 1e-12); power = power.mmul(power)) {
    if (powers.push(flatten(power)) > MOST_DOUBLINGS || !(largestEntry(power) < 1e60)) return undefined;
  }
  const addCongruence = congruenceAdder(D.rows);
  return S => {
    const { data: sum } = flatten(S);
    for (const power of powers) addCongruence(sum, power, sum);
    return Matrix.from1DArray(D.rows, D.rows, sum);
  };
}

/** How noises of covariance `W` and `V` enter `z`. */
function entering(W: Matrix, V: Matrix, L: Matrix): Matrix {
  return blockMatrix([
    [W, W],
    [W, congruence(L, V).add(W)],
  ]);
}

function split(Z: Matrix): LoopCovariances {
  const n = Z.rows / 2;
  const [state, error] = [block(Z, 0, 0, n, n), block(Z, n, n, n, n)];
  return {
    state,
    error,
    prediction: symmetrise(block(Z, 0, n, n, n))
      .mul(-2)
      .add(state)
      .add(error),
  };
}

/** `N`. */
function multiplicativePart(system: UncertainSystem, { K, L }: GainMatrices): PositiveMap {
  return Z => {
    const covariances = split(Z);
    return entering(processSpread(system, K, covariances), sensorSpread(system, covariances), L);
  };
}

/**
 * By how much the second moment grows on one trip through the multiplicative noise and the nominal loop, when each
 * step is divided by `discount`. It is below 1 exactly where the mean-square radius is below `discount`, and it is
 * proportional to the variances.
 */
export function noiseGain(system: UncertainSystem, gains: GainMatrices, discount = 1): number {
  const D = nominalLoop(system, gains);
  const sum = nominalSum(D.div(Math.sqrt(discount)));
  if (sum === undefined) return Number.POSITIVE_INFINITY;
  if (isCertain(system)) return 0;
  const noise = multiplicativePart(system, gains);
  return perronRoot(Z => sum(noise(Z)), sum(Matrix.eye(D.rows))) / discount;
}

/** The factor by which the loop's second moment grows or shrinks at each step, in the long run. */
export function meanSquareRadius(system: UncertainSystem, gains: GainMatrices): number {
  const { A, B, C } = system;
  const nominal = Math.max(...[B.mmul(gains.K), gains.L.mmul(C)].map(M => spectralRadius(Matrix.sub(A, M)))) ** 2;
  if (isCertain(system)) return nominal;

  // The radius is the discount at which the gain is 1. The gain falls about as 1 / (discount − nominal), so on
  // logarithmic axes it is nearly straight.
  const known = new Map<number, number>();
  const logGain = (logRise: number): number => {
    if (!known.has(logRise)) known.set(logRise, Math.log(noiseGain(system, gains, nominal + Math.exp(logRise))));
    return known.get(logRise) as number;
  };
  let [low, high] = [-4, -4];
  for (let stride = 1; logGain(high) > 0; stride *= 2) {
    if (high > 200) return Number.POSITIVE_INFINITY;
    [low, high] = [high, high + stride];
  }
  for (; logGain(low) <= 0; [low, high] = [low - 3, low]) if (low < -24) return nominal;
  return nominal + Math.exp(findRoot(logGain, low, high, 1e-11 / Math.min(1, Math.exp(high))));
}

export interface SteadyCovariances extends LoopCovariances {
  /** `E x̂ (x − x̂)ᵀ`. */
  readonly cross: Matrix;
}

/** The covariances that the loop settles to; undefined where it is not mean-square stable. */
export function steadyCovariances(system: UncertainSystem, gains: GainMatrices): SteadyCovariances | undefined {
  const sum = nominalSum(nominalLoop(system, gains));
  // Past this point the equation still has a solution, but that is no covariance.
  if (sum === undefined || !(noiseGain(system, gains) < 1)) return undefined;
  const additive = sum(entering(system.W, system.V, gains.L));
  const noise = multiplicativePart(system, gains);
  const Z = isCertain(system) ? additive : fixedPoint(X => sum(noise(X)), additive);
  const [covariances, n] = [split(Z), system.A.rows];
  return { ...covariances, cross: block(Z, 0, n, n, n).sub(covariances.error) };
}

/** The mean of `xᵀQx + uᵀRu`. */
export function steadyCost(
  { Q, R }: Record<'Q' | 'R', Matrix>,
  K: Matrix,
  { state, prediction }: LoopCovariances,
): number {
  return Matrix.mul(Q, state).sum() + Matrix.mul(R, congruence(K, prediction)).sum();
}
