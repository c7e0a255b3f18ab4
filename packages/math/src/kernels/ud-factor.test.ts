import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { test } from 'vitest';
import { expectClose, gram, sparseMatrix } from '../../../../test/support/matrices.js';
import { congruence } from '../matrices/symmetric.js';
import { flatten } from './flat-matrix.js';
import { udCovariance, udFactor, udObserve, udProject, udPropagator } from './ud-factor.js';

const cases = fc.integer({ min: 1, max: 9 }).chain(n =>
  fc.record({
    P: sparseMatrix(n, n).map(gram),
    W: sparseMatrix(n, 2).map(gram),
    A: sparseMatrix(n, n),
    C: sparseMatrix(3, n),
  }),
);

test('the factored time update is A P Aᵀ + W, and the projection is C P Cᵀ + V', () => {
  fc.assert(
    fc.property(cases, ({ P, W, A, C }) => {
      const factor = udFactor(P);
      const V = Matrix.eye(3);
      expectClose(udProject(factor, flatten(C), flatten(V), new Float64Array(C.size)), congruence(C, P).add(V));
      udPropagator(W)(factor, flatten(A));
      expectClose(udCovariance(factor), congruence(A, P).add(W));
    }),
  );
});

test('the factored measurement update has the textbook gain and covariance', () => {
  fc.assert(
    fc.property(cases, fc.constantFrom(0, 0.5), ({ P, C }, variance) => {
      const h = C.getRowVector(1);
      const total = congruence(h, P).get(0, 0) + variance;
      fc.pre(total > 0);
      const gain = P.mmul(h.transpose()).div(total);
      const [factor, gains] = [udFactor(P), new Float64Array(C.size)];
      udObserve(factor, flatten(C).data, 1, variance, gains);
      expectClose([...gains.subarray(P.rows, 2 * P.rows)], gain);
      expectClose(udCovariance(factor), Matrix.sub(P, gain.mmul(h).mmul(P)));
    }),
  );
});
