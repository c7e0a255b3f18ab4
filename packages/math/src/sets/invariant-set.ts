import { Matrix } from 'ml-matrix';
import { checkOptions, requirePositive } from '../checks/options.js';
import { solveLyapunov } from '../equations/dlyap.js';
import { flatten, zeros } from '../kernels/flat-matrix.js';
import { largestEntry } from '../matrices/norms.js';
import type { MatrixLike } from '../matrices/to-matrix.js';
import { PowerSeries, tooSlow } from './power-series.js';
import { checkStableSystem } from './stable-system.js';
import { trustedZonotope, Zonotope } from './zonotope.js';

/** The options of `invariantSet`. */
export interface InvariantSetOptions {
  /** The set exceeds the smallest invariant one by at most this share of that one's bounding box. Default 0.001. */
  readonly tolerance?: number;
}

/** Multiplications, with some overhead for each column: several seconds' worth. */
const MOST_WORK = 4e9;

/** The size of each state under the noise. One that the noise never reaches borrows the smallest. */
function stateScales(A: Matrix, E: Matrix): number[] {
  const size = largestEntry(E);
  const unit = Matrix.div(E, size);
  const P = solveLyapunov(A, unit.mmul(unit.transpose()));
  if (P === undefined) throw tooSlow();
  const least = Math.min(...P.diag().filter(variance => variance > 0));
  return P.diag().map(variance => size * Math.sqrt(variance > 0 ? variance : least));
}

/** An invariant set, and a box of further noise under which it stays invariant. */
export interface CushionedSet {
  readonly set: Zonotope;
  readonly cushion: number[];
}

/**
 * `E ⊕ A E ⊕ … ⊕ Aˢ⁻¹E`, the start of the smallest invariant set, plus a small tail that is invariant under the noise
 * `AˢE`. With `‖Aᵗ‖∞ = α < 1`, that tail is `‖AˢE‖∞ / (1 − α)` times `I ⊕ A ⊕ … ⊕ Aᵗ⁻¹`.
 * `spare` is the share of the tolerance that goes into the cushion.
 */
export function cushionedInvariantSet(A: MatrixLike, E: MatrixLike, tolerance: number, spare: number): CushionedSet {
  const system = checkStableSystem(A, E);
  const n = system.A.rows;
  if (largestEntry(system.E) === 0) return { set: new Zonotope(zeros(n), []), cushion: zeros(n) };

  const mostTerms = MOST_WORK / ((n * n + 80) * (n + system.E.columns));
  const predicted = Math.log(Math.min(tolerance, 0.5)) / Math.log(system.radius);
  if (predicted > mostTerms) throw tooSlow();
  const scales = stateScales(system.A, system.E);
  const scaled = flatten(system.A.mulRowVector(scales).divColumnVector(scales));
  const sum = (columns: Matrix, done: (series: PowerSeries) => boolean): PowerSeries => {
    const series = new PowerSeries(scaled, columns.transpose().to2DArray());
    for (let terms = 0; !done(series); terms++) {
      if (terms > mostTerms) throw tooSlow();
      series.extend();
    }
    return series;
  };

  const tail = sum(Matrix.eye(n), series => series.nextSize() <= 0.5);
  // A little more than is needed, so that rounding cannot undo the invariance.
  const growth = 1.01 / (1 - tail.nextSize());
  // The most noise that the tail may take. In these units every state that is reached ends up at least 1 wide.
  const allowance = ({ halfWidths }: PowerSeries): number => {
    let least = Number.POSITIVE_INFINITY;
    for (let i = 0; i < n; i++) least = Math.min(least, Math.max(1, halfWidths[i]) / tail.halfWidths[i]);
    return (tolerance * least) / growth;
  };
  const head = sum(system.E.divColumnVector(scales), series => series.nextSize() <= (1 - spare) * allowance(series));
  const cushion = spare * allowance(head);
  const size = growth * (head.nextSize() + cushion);
  const generators = scales.map((scale, i) => head.row(i, scale).concat(size > 0 ? tail.row(i, size * scale) : []));
  return { set: trustedZonotope(zeros(n), generators), cushion: scales.map(scale => scale * cushion) };
}

/** A set that `x⁺ = A x + E w` never leaves while every entry of `w` is in [−1, 1], for any stable `A`. */
export function invariantSet(A: MatrixLike, E: MatrixLike, options: InvariantSetOptions = {}): Zonotope {
  checkOptions('invariantSet', options, ['tolerance']);
  return cushionedInvariantSet(A, E, requirePositive('tolerance', options.tolerance ?? 1e-3), 0).set;
}
