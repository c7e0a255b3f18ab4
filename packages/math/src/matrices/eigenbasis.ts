import { LuDecomposition, Matrix } from 'ml-matrix';
import { Random } from '../distributions/random.js';
import { blockMatrix } from './blocks.js';
import { balancingScales, eigenvalues, type Mode } from './eigen.js';
import { largestEntry } from './norms.js';

/** An eigenvector as a column, or the real and imaginary parts of a complex one as two, by inverse iteration. */
function eigenvector(A: Matrix, { real, imaginary }: Mode, random: Random): Matrix {
  const n = A.rows;
  const size = largestEntry(A) || 1;
  // Just off the eigenvalue, so that the system is not singular.
  const shifted = Matrix.sub(A, Matrix.eye(n, n, real + 1e-12 * size));
  const turn = Matrix.eye(n, n, imaginary);
  const system =
    imaginary === 0
      ? shifted
      : blockMatrix([
          [shifted, turn],
          [Matrix.mul(turn, -1), shifted],
        ]);
  const lu = new LuDecomposition(system.div(size));

  // Each start differs, so that a repeated eigenvalue gets independent vectors where it has them.
  let vector = Matrix.columnVector(Array.from({ length: system.rows }, () => random.gaussian()));
  for (let step = 0; step < 3 && !lu.isSingular(); step++) {
    vector = lu.solve(vector);
    vector.div(vector.norm());
  }
  const [re, im] = [vector.getColumn(0).slice(0, n), vector.getColumn(0).slice(n)];
  if (imaginary === 0) return vector;

  // A complex vector's phase is free: make its largest entry real, as LAPACK does.
  const sizes = re.map((entry, i) => Math.hypot(entry, im[i]));
  const top = sizes.indexOf(Math.max(...sizes));
  const [cos, sin] = [re[top] / sizes[top], im[top] / sizes[top]];
  return new Matrix(re.map((entry, i) => [entry * cos + im[i] * sin, im[i] * cos - entry * sin]));
}

/**
 * Eigenvalues, and a real basis in which `A` is block diagonal: a 2×2 block for each complex pair. The basis is
 * singular where `A` is defective. It costs a linear solve for each eigenvalue.
 */
export function eigen(A: Matrix): { modes: Mode[]; vectors: Matrix } {
  const modes = eigenvalues(A);
  const scales = balancingScales(A);
  const balanced = A.clone().mulRowVector(scales).divColumnVector(scales);
  const random = new Random(0, 'eigenvectors');
  const columns = modes.filter(mode => mode.imaginary >= 0).map(mode => eigenvector(balanced, mode, random));
  return { modes, vectors: blockMatrix([columns]).mulColumnVector(scales) };
}
