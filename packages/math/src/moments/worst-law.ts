import { Matrix } from 'ml-matrix';
import { symmetricEigen } from '../matrices/eigen.js';
import { type Recurrence, recurrence } from './recurrence.js';

/**
 * A family of laws with few atoms that share the first `2 degree + shift` moments. With a shift of 1 they have one
 * more atom, at 0, which takes the mass that is left.
 */
export interface Family extends Recurrence {
  readonly shift: 0 | 1;
  readonly degree: number;
}

export interface Atom {
  readonly at: number;
  readonly mass: number;
}

/** One family for each number of moments used, from `[1, m₁, …]`. Refuses moments that no law has. */
export function families(moments: readonly number[]): Family[] {
  return ([0, 1] as const).flatMap(shift => {
    const { centres, norms } = recurrence(moments, shift);
    return norms.map((_, degree) => ({ centres, norms, shift, degree }));
  });
}

/** The mass of the atom at `x` by Christoffel's formula, the last two polynomials' ratio, and whether `x` is on top. */
function evaluate({ centres, norms, shift, degree }: Family, x: number): { mass: number; ratio: number; top: boolean } {
  let [before, p, sum, top] = [0, 1, 1 / norms[0], true];
  for (let k = 0; k < degree; k++) {
    const next = (x - centres[k]) * p - (k === 0 ? 0 : (norms[k] / norms[k - 1]) * before);
    before = p;
    p = next;
    sum += (p * p) / norms[k + 1];
    if (p <= 0) top = false;
  }
  // Only overflow gives a NaN, far out where no mass is left.
  return { mass: 1 / (sum * x ** shift) || 0, ratio: before / p, top };
}

/** The family's law with an atom at `x`, in rising order and without the atom at 0, by Golub's Gauss–Radau rule. */
export function lawThrough(family: Family, x: number): Atom[] {
  const { centres, norms, shift, degree } = family;
  const { mass, ratio } = evaluate(family, x);
  if (degree === 0) return [{ at: x, mass }];
  // At a root of the last polynomial one atom is at infinity.
  if (!Number.isFinite(ratio)) return lawThrough(family, x * (1 - 1e-12));

  const jacobi = Matrix.diag([...centres.slice(0, degree), x - (norms[degree] / norms[degree - 1]) * ratio]);
  for (let k = 1; k <= degree; k++) {
    const coupling = Math.sqrt(norms[k] / norms[k - 1]);
    jacobi.set(k, k - 1, coupling).set(k - 1, k, coupling);
  }
  const { values, vectors } = symmetricEigen(jacobi);
  const distances = values.map(at => Math.abs(at - x));
  const own = distances.indexOf(Math.min(...distances));
  return values.map((at, i) =>
    i === own ? { at: x, mass } : { at, mass: (norms[0] * vectors.get(0, i) ** 2) / at ** shift },
  );
}

/**
 * The Chebyshev–Markov–Stieltjes bound on `P(q ≥ x)` from one family: the mass at and above `x` of its law through `x`.
 * The least over all families is attained.
 */
export function tailBound(family: Family, x: number): number {
  const { mass, top } = evaluate(family, x);
  if (top) return mass;
  const atoms = lawThrough(family, x);
  if (family.shift === 1 && atoms[0].at <= 0) return 1;
  return atoms.reduce((sum, atom) => (atom.at >= x * (1 - 2e-12) ? sum + atom.mass : sum), 0);
}
