import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { drawMatrix, drawVector, randoms } from '../../../../test/support/random-sets.js';
import { runs } from '../../../../test/support/runs.js';
import { blockMatrix } from '../matrices/blocks.js';
import { flatten } from './flat-matrix.js';
import { GeneratorList } from './generator-list.js';

test('appending and boxing give what the formulas give on ml-matrix', () => {
  fc.assert(
    fc.property(randoms, fc.integer({ min: 1, max: 9 }), fc.nat(30), fc.boolean(), (random, n, kept, weighted) => {
      const [H, E, root] = [kept + 1 + random.integer(40), 3, n].map(m => new Matrix(drawMatrix(random, n, m)));
      const W = weighted ? root.mmul(root.transpose()) : Matrix.eye(n);
      const margin = Float64Array.from(drawVector(random, n), Math.abs);
      const all = blockMatrix([[H, E]]);
      const sizes = W.mmul(all).mul(all).sum('column');
      const order = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
      const box = all.subMatrixColumn(order.slice(kept)).abs().sum('row');
      const largest = order.slice(0, kept).sort((a, b) => a - b);
      const expected = all
        .to2DArray()
        .map((row, i) => [...largest.map(j => row[j]), ...box.map((width, j) => (i === j ? width + margin[i] : 0))]);

      const list = new GeneratorList(n, all.columns + n).load(H.to2DArray()).append(E.to2DArray());
      list.boxSmallest(kept, weighted ? flatten(W) : undefined, margin);
      expect(Matrix.sub(list.toRows(), expected).norm()).toBeLessThan(1e-10);
    }),
    { numRuns: runs(100) },
  );
});
