import { ResiduaError } from '../residua-error.js';

/**
 * The monic orthogonal polynomials of a law, `pₖ₊₁ = (x − centres[k]) pₖ − (norms[k] / norms[k − 1]) pₖ₋₁`, with
 * `norms[k] = E pₖ²`. There is one norm more than there are centres.
 */
export interface Recurrence {
  readonly centres: readonly number[];
  readonly norms: readonly number[];
}

// Each is a share of the sum of the absolute terms in an expectation.
const ROUNDING = 16 * Number.EPSILON;
const UNRESOLVED = 1e-12;
const PRINTED = 1e-9;
const CONTRADICTION = 1e-3;

/** `E[p(x) q(x) x^power]` for coefficients `p` and `q`, and the size of the terms that cancel in it. */
function expectation(moments: readonly number[], p: readonly number[], q: readonly number[], power: number): number[] {
  let [value, size] = [0, 0];
  for (let i = 0; i < p.length; i++) {
    for (let j = 0; j < q.length; j++) {
      const term = p[i] * q[j] * moments[i + j + power];
      value += term;
      size += Math.abs(term);
    }
  }
  return [value, size];
}

function impossible(order: number, why: string): ResiduaError {
  return new ResiduaError('INVALID_OPTION', `No law on [0, ∞) has these moments: moments[${order - 1}] ${why}.`);
}

/**
 * The recurrence of the law times `x^shift`, from `[1, m₁, …]`, as far as the moments resolve it. A law on [0, ∞) exists
 * when no norm is negative for the shifts 0 and 1. Norms are rounded up, which only ever raises a bound.
 */
export function recurrence(moments: readonly number[], shift: 0 | 1): Recurrence {
  const centres: number[] = [];
  const norms = [moments[shift]];
  let [before, p]: number[][] = [[], [1]];
  for (let k = 0, order = shift + 2; order < moments.length; k++, order += 2) {
    const centre = expectation(moments, p, p, shift + 1)[0] / norms[k];
    const ratio = k === 0 ? 0 : norms[k] / norms[k - 1];
    [before, p] = [p, [0, ...p].map((raised, i) => raised - centre * (p[i] ?? 0) - ratio * (before[i] ?? 0))];
    const [norm, size] = expectation(moments, p, p, shift);
    if (!(norm >= -PRINTED * size)) throw impossible(order, 'is too small for the ones before it');
    centres.push(centre);
    norms.push(Math.abs(norm) + ROUNDING * size);
    if (norm > UNRESOLVED * size) continue;

    // The law sits on the roots of p, which fixes every later moment.
    for (let later = order + 1; later < moments.length; later++) {
      const [miss, terms] = expectation(moments, p, [1], later - k - 1);
      if (Math.abs(miss) > CONTRADICTION * terms)
        throw impossible(later, 'contradicts the ones before it, which fix it');
    }
    break;
  }
  return { centres, norms };
}
