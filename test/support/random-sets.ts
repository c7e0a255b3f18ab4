import { Random, spectralRadius, Zonotope } from '@residua/math';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';

/** A stream of random numbers, from which a test draws matrices too large to shrink usefully. */
export const randoms: fc.Arbitrary<Random> = fc.nat().map(seed => new Random(seed));

export function drawVector(random: Random, length: number): number[] {
  return Array.from({ length }, () => random.gaussian());
}

export function drawMatrix(random: Random, rows: number, columns: number): number[][] {
  return Array.from({ length: rows }, () => drawVector(random, columns));
}

/** A square matrix of this spectral radius. */
export function drawDynamics(random: Random, size: number, radius: number): number[][] {
  const A = new Matrix(drawMatrix(random, size, size));
  return A.mul(radius / spectralRadius(A)).to2DArray();
}

/** Generators in general position, or small whole numbers with many ties, or with repeats and zeros, or flat. */
export function drawGenerators(random: Random, rows: number, columns: number): number[][] {
  const H = drawMatrix(random, rows, columns);
  const kind = random.integer(4);
  if (kind === 1) return H.map(row => row.map(entry => Math.round(entry) + 0));
  if (kind === 2) {
    const picks = H[0].map(() => [random.integer(Math.ceil(columns / 2)), random.integer(5) - 2]);
    return H.map(row => picks.map(([j, factor]) => row[j] * factor));
  }
  if (kind === 3 && rows > 1 && columns > 0) {
    const rank = 1 + random.integer(rows - 1);
    return new Matrix(drawMatrix(random, rows, rank)).mmul(new Matrix(H.slice(0, rank))).to2DArray();
  }
  return H;
}

export function drawZonotope(random: Random, dimension: number, columns: number): Zonotope {
  return new Zonotope(drawVector(random, dimension), drawGenerators(random, dimension, columns));
}

/** A diagonal matrix that gives each coordinate its own unit, from 10⁻⁹ to 10⁹. */
export function drawUnits(random: Random, size: number): Matrix {
  return Matrix.diag(Array.from({ length: size }, () => 10 ** random.uniform(-9, 9)));
}

/** The vertex of a set that lies furthest along `d`. */
export function furthest({ center, generators }: Zonotope, d: readonly number[]): number[] {
  const signs = generators[0].map((_, j) => Math.sign(d.reduce((sum, entry, i) => sum + entry * generators[i][j], 0)));
  return center.map((entry, i) => generators[i].reduce((sum, h, j) => sum + h * signs[j], entry));
}
