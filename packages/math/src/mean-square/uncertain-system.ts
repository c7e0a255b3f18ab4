import { Matrix } from 'ml-matrix';
import { congruence } from '../matrices/symmetric.js';

export interface NoiseTerm {
  readonly direction: Matrix;
  readonly variance: number;
}

/** `x⁺ = A x + B u + w`, `y = C x + v`, where each matrix also moves at random along its `multiplicative` directions. */
export interface UncertainSystem extends Readonly<Record<'A' | 'B' | 'C' | 'W' | 'V', Matrix>> {
  readonly multiplicative: Readonly<Record<'A' | 'B' | 'C', readonly NoiseTerm[]>>;
}

/** The compensator `u = −K x̂`, `x̂⁺ = A x̂ + B u + L (y − C x̂)`. */
export type GainMatrices = Readonly<Record<'K' | 'L', Matrix>>;

/** A step costs `xᵀQx + uᵀRu`. */
export type WeightMatrices = Readonly<Record<'Q' | 'R', Matrix>>;

/** The covariances of the error `x − x̂` and of the prediction `x̂`, and that of the state. */
export type LoopCovariances = Readonly<Record<'error' | 'prediction' | 'state', Matrix>>;

function mapTerms(
  { multiplicative: { A, B, C } }: UncertainSystem,
  change: (terms: readonly NoiseTerm[]) => NoiseTerm[],
): UncertainSystem['multiplicative'] {
  return { A: change(A), B: change(B), C: change(C) };
}

/** The same system with every variance times `factor`, less the terms that then do nothing. */
export function scaleVariances(system: UncertainSystem, factor: number): UncertainSystem {
  const multiplicative = mapTerms(system, terms =>
    terms
      .map(({ direction, variance }) => ({ direction, variance: factor * variance }))
      .filter(({ direction, variance }) => variance > 0 && direction.to1DArray().some(entry => entry !== 0)),
  );
  return { ...system, multiplicative };
}

export function isCertain({ multiplicative: { A, B, C } }: UncertainSystem): boolean {
  return A.length + B.length + C.length === 0;
}

/** The system whose estimation problem is this one's control problem. Its covariances are this one's costs to go. */
export function dualSystem(system: UncertainSystem, { Q, R }: WeightMatrices): UncertainSystem {
  const { A, B, C } = mapTerms(system, terms =>
    terms.map(term => ({ ...term, direction: term.direction.transpose() })),
  );
  return {
    A: system.A.transpose(),
    B: system.C.transpose(),
    C: system.B.transpose(),
    W: Q,
    V: R,
    multiplicative: { A, B: C, C: B },
  };
}

/** Doing nothing, which keeps the noise on `B` and `C` out of the loop. */
export function idleGains({ B, C }: UncertainSystem): GainMatrices {
  return { K: new Matrix(B.columns, B.rows), L: new Matrix(C.columns, C.rows) };
}

export function dualGains({ K, L }: GainMatrices): GainMatrices {
  return { K: L.transpose(), L: K.transpose() };
}

/** `Σ σᵢ² Dᵢ X Dᵢᵀ`. */
function spread(terms: readonly NoiseTerm[], X: Matrix, size: number): Matrix {
  return terms.reduce((sum, term) => sum.add(congruence(term.direction, X).mul(term.variance)), new Matrix(size, size));
}

/** What the uncertainty adds to `W`: `𝒜(cov x) + ℬ(cov u)`. */
export function processSpread({ A, multiplicative }: UncertainSystem, K: Matrix, covariances: LoopCovariances): Matrix {
  const sum = spread(multiplicative.A, covariances.state, A.rows);
  if (multiplicative.B.length === 0) return sum;
  return sum.add(spread(multiplicative.B, congruence(K, covariances.prediction), A.rows));
}

/** What the uncertainty adds to `V`: `𝒞(cov x)`. */
export function sensorSpread({ C, multiplicative }: UncertainSystem, { state }: LoopCovariances): Matrix {
  return spread(multiplicative.C, state, C.rows);
}

/** `C cov(x − x̂) Cᵀ + 𝒞(cov x) + V`. */
export function residualSpread(system: UncertainSystem, covariances: LoopCovariances): Matrix {
  return congruence(system.C, covariances.error).add(sensorSpread(system, covariances)).add(system.V);
}
