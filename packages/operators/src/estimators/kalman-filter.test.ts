import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { chiSquare, dare } from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { expectClose, gram, sparseMatrix } from '../../../../test/support/matrices.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { kalmanFilter } from './kalman-filter.js';

const cart = {
  A: [
    [1, 0.1],
    [0, 0.9],
  ],
  B: [[0], [1]],
  C: [
    [1, 0],
    [1, 1],
  ],
  W: 0.01,
  V: [
    [0.1, 0.05],
    [0.05, 0.2],
  ],
};
const log = Array.from({ length: 400 }, (_, k) => ({ y: [k === 300 ? null : Math.sin(k), Math.cos(k)], u: [k % 3] }));

testOperatorContract('kalmanFilter', () => kalmanFilter(cart), log);

/** The textbook filter, on the readings that are present. */
function textbook({ A, B, C, W, V }, frames) {
  let [x, P] = [Matrix.zeros(A.rows, 1), Matrix.eye(A.rows)];
  return frames.map(({ y, u }) => {
    x = A.mmul(x).add(B.mmul(Matrix.columnVector(u)));
    P = A.mmul(P).mmul(A.transpose()).add(W);
    const [prediction, residualCovariance] = [x, C.mmul(P).mmul(C.transpose()).add(V)];
    const seen = y.flatMap((reading, i) => (reading === null ? [] : [i]));
    if (seen.length > 0) {
      const H = C.subMatrixRow(seen);
      const G = P.mmul(H.transpose()).mmul(inverse(residualCovariance.selection(seen, seen)));
      x = G.mmul(Matrix.columnVector(seen.map(i => y[i])).sub(H.mmul(x))).add(x);
      const keep = Matrix.eye(A.rows).sub(G.mmul(H));
      P = keep
        .mmul(P)
        .mmul(keep.transpose())
        .add(G.mmul(V.selection(seen, seen)).mmul(G.transpose()));
    }
    return { prediction, residualCovariance, estimate: x, covariance: P };
  });
}

test('it is the textbook filter, whichever readings are missing', () => {
  const cases = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 4 })).chain(([n, m]) =>
    fc.tuple(
      fc.record({
        A: sparseMatrix(n, n).map(A => A.div(2)),
        B: sparseMatrix(n, 1),
        C: sparseMatrix(m, n),
        W: sparseMatrix(n, 2).map(gram),
        V: sparseMatrix(m, m).map(root => gram(root).add(Matrix.eye(m))),
      }),
      fc.array(
        fc.record({
          y: fc.array(fc.option(fc.nat(9), { freq: 3 }), { minLength: m, maxLength: m }),
          u: fc.tuple(fc.nat(3)),
        }),
      ),
    ),
  );
  fc.assert(
    fc.property(cases, ([model, frames]) => {
      const expected = textbook(model, frames);
      through(kalmanFilter(model, { initial: { covariance: 1 } }), frames).forEach((frame, k) => {
        for (const [field, value] of Object.entries(expected[k])) expectClose(frame[field], value, 1e-7);
        expect(frame.residual.map(Number.isNaN)).toEqual(frame.y.map(reading => reading === null));
      });
    }),
  );
});

test('a very precise sensor leaves its own variance, and not 0', () => {
  const [frame] = through(kalmanFilter({ A: 1, C: 1, W: 0, V: 1e-9 }, { initial: { mean: [0], covariance: 1e8 } }), [
    { y: [1] },
  ]);
  expectClose(frame.covariance[0][0] / 1e-9, 1, 1e-12);
});

test('two exact sensors on one state give that state, and alarm only when they disagree', () => {
  const graph = pipe(kalmanFilter({ A: 0.7, C: [[0.1], [0.3]], W: 1, V: 0 }), chiSquare({ falseAlarmRate: 0.01 }));
  const frames = through(graph, [{ y: [0.1, 0.3] }, { y: [0.07, 0.21] }, { y: [0.07, 0.22] }]);
  expectClose(
    frames.map(frame => frame.estimate),
    [1, 0.7, 0.7],
  );
  expect(frames.map(frame => frame.alarm)).toEqual([false, false, true]);
});

test('reusing a converged gain changes nothing, even when a reading goes missing later', () => {
  const [reused, recomputed] = [true, false].map(reuseGain => through(kalmanFilter(cart, { reuseGain }), log));
  expect(reused[299].covariance).toBe(reused[298].covariance);
  for (const field of ['estimate', 'covariance', 'residualCovariance']) {
    expectClose(
      reused.slice(5).map(frame => frame[field]),
      recomputed.slice(5).map(frame => frame[field]),
      1e-11,
    );
  }
});

test('the steady filter has the covariance of the Riccati equation from its first frame', () => {
  const [A, C] = [new Matrix(cart.A), new Matrix(cart.C)];
  const P = new Matrix(dare({ A: A.transpose(), B: C.transpose(), Q: cart.W, R: cart.V }).X);
  const [steady, varying] = [true, false].map(steady => through(kalmanFilter(cart, { steady }), log));
  expectClose(steady[0].residualCovariance, C.mmul(P).mmul(C.transpose()).add(cart.V));
  expectClose(
    steady.slice(290).map(frame => frame.estimate),
    varying.slice(290).map(frame => frame.estimate),
  );
});

test.each([
  [{ y: [1], u: [0] }, 'kalmanFilter, step 0: y is a list of 1: it needs 2 entries, one per output.'],
  [{ y: [1, 2] }, 'u is missing'],
  [{ y: [1, 2], u: [Number.NaN] }, 'u[0] is NaN'],
  [{ y: [1, '2'], u: [0] }, 'y[1] is "2"'],
  [{ y: [Number.POSITIVE_INFINITY, 2], u: [0] }, 'y[0] is Infinity'],
])('a bad frame is refused by its field (%#)', (frame, message) => {
  expect(() => through(kalmanFilter(cart), [frame])).toThrow(message);
});

test('an unstable mode that no sensor sees is an error, and never a NaN', () => {
  const blind = {
    A: [
      [2, 0],
      [0, 0.5],
    ],
    C: [[0, 1]],
    W: 1,
    V: 1,
  };
  expect(() => kalmanFilter(blind, { steady: true })).toThrow('the mode 2 of A does not decay and C does not see it');
  expect(() => through(kalmanFilter(blind), Array(600).fill({ y: [0] }))).toThrow(
    /step 50\d: the covariance overflowed/,
  );
});
