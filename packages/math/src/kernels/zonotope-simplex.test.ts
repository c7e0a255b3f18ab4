import fc from 'fast-check';
import { determinant, Matrix, QrDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { drawMatrix, drawVector, randoms } from '../../../../test/support/random-sets.js';
import { runs } from '../../../../test/support/runs.js';
import { ZonotopePolygon } from './zonotope-polygon.js';
import { ZonotopeSimplex } from './zonotope-simplex.js';

/** The largest ratio over all faces. Each is spanned by `n − 1` generators. */
function gaugeByFaces(G: number[][], x: number[], face: number[][] = [], from = 0): number {
  const columns = new Matrix(G).transpose().to2DArray();
  if (face.length < G.length - 1) {
    return Math.max(0, ...columns.slice(from).map((column, k) => gaugeByFaces(G, x, [...face, column], from + k + 1)));
  }
  const height = vector => Math.abs(determinant(new Matrix([...face, vector])));
  return height(x) / columns.reduce((sum, column) => sum + height(column), 0);
}

test.each([
  [ZonotopePolygon, 2],
  [ZonotopeSimplex, 1],
  [ZonotopeSimplex, 2],
  [ZonotopeSimplex, 3],
  [ZonotopeSimplex, 4],
])('a face finder gives the gauge that trying every face gives: %#', (Finder, n) => {
  fc.assert(
    fc.property(randoms, fc.nat(5), (random, spare) => {
      const G = new QrDecomposition(drawMatrix(random, n + spare, n)).orthogonalMatrix.transpose().to2DArray();
      const finder = new Finder(G);
      for (const x of [drawVector(random, n), drawVector(random, n)]) {
        expect(finder.gauge(x, Number.POSITIVE_INFINITY)).toBeCloseTo(gaugeByFaces(G, x), 10);
      }
    }),
    { numRuns: runs(20) },
  );
});
