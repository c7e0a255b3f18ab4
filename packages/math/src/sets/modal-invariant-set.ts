import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import { checkOptions, requireInteger } from '../checks/options.js';
import { zeros } from '../kernels/flat-matrix.js';
import { formatMode, type Mode } from '../matrices/eigen.js';
import { eigen } from '../matrices/eigenbasis.js';
import type { MatrixLike } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';
import { MOST_ENTRIES } from './power-series.js';
import { checkStableSystem } from './stable-system.js';
import { trustedZonotope, type Zonotope } from './zonotope.js';

/** The options of `modalInvariantSet`. */
export interface ModalInvariantSetOptions {
  /** Iteration 1, the default, is the box in modal coordinates. Each further one is tighter and adds `E`'s columns. */
  readonly iterations?: number;
}

const WORST_CONDITION = 1e7;

function refuse(why: string): never {
  throw new ResiduaError('NO_SOLUTION', `The modal construction fails because ${why}: use invariantSet.`);
}

/**
 * A complex eigenvector's phase is free, and the box depends on it. Making its last entry real gives the published
 * table to every digit; making the largest entry real is up to 1% off.
 */
function turnLastEntriesReal(V: Matrix, modes: readonly Mode[]): void {
  let column = 0;
  for (const { imaginary } of modes) {
    if (imaginary === 0) column++;
    if (imaginary <= 0) continue;
    const [re, im] = [V.getColumn(column), V.getColumn(column + 1)];
    const sizes = re.map((entry, i) => Math.hypot(entry, im[i]));
    const last = sizes.findLastIndex(size => size > 1e-9 * Math.max(...sizes));
    const [cos, sin] = [re[last] / sizes[last], im[last] / sizes[last]];
    const turned = re.map((entry, i) => [entry * cos + im[i] * sin, im[i] * cos - entry * sin]);
    V.setSubMatrix(turned, 0, column);
    column += 2;
  }
}

/** `V diag(b)` with `b = (I − |V⁻¹A V|)⁻¹ |V⁻¹E| 1`. */
function modalBox(A: Matrix, E: Matrix): Matrix {
  const { modes, vectors: V } = eigen(A);
  const turning = modes.find(mode => Math.abs(mode.real) + Math.abs(mode.imaginary) >= 1);
  if (turning) refuse(`the mode ${formatMode(turning)} of A has |Re| + |Im| of 1 or more`);
  turnLastEntriesReal(V, modes);
  const lengths = (M: Matrix, by: 'row' | 'column'): number[] => Matrix.abs(M).sum(by);
  V.divRowVector(lengths(V, 'column'));
  const rows = lengths(V, 'row');
  if (rows.some(length => !(length > 0)) || isIllConditioned(V.clone().divColumnVector(rows))) {
    refuse('the eigenvectors of A are nearly dependent');
  }
  const contraction = Matrix.eye(A.rows).sub(solve(V, A.mmul(V)).abs());
  const noise = E.columns === 0 ? zeros(A.rows) : lengths(solve(V, E), 'row');
  const halfWidths = solve(contraction, Matrix.columnVector(noise)).to1DArray();
  if (halfWidths.some(width => !(width >= -1e-9 * Math.max(...noise)))) {
    refuse('the eigenvectors of A are nearly dependent');
  }
  return V.mulRowVector(halfWidths);
}

function isIllConditioned(V: Matrix): boolean {
  return !(new SingularValueDecomposition(V).condition < WORST_CONDITION);
}

/**
 * Trapiello and Puig's invariant set for `x⁺ = A x + E w`: a box in the coordinates of `A`'s modes, refined by
 * `H ← [A H, E]`. It needs independent eigenvectors and modes with `|Re λ| + |Im λ| < 1`; `invariantSet` does not.
 */
export function modalInvariantSet(A: MatrixLike, E: MatrixLike, options: ModalInvariantSetOptions = {}): Zonotope {
  checkOptions('modalInvariantSet', options, ['iterations']);
  const system = checkStableSystem(A, E);
  const most = Math.ceil(MOST_ENTRIES / 10 / Math.max(system.A.size, system.E.size));
  const iterations = requireInteger('iterations', options.iterations ?? 1, 1, most);

  let box = modalBox(system.A, system.E);
  const terms: Matrix[] = [];
  for (let term = system.E; terms.length < iterations - 1; term = system.A.mmul(term)) {
    terms.push(term);
    box = system.A.mmul(box);
  }
  const blocks = [box, ...terms.reverse()];
  const center = zeros(box.rows);
  const generators = center.map((_, i) => blocks.flatMap(block => block.getRow(i)));
  return trustedZonotope(center, generators);
}
