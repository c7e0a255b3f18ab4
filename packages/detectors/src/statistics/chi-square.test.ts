import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { expectClose, gram, sparseMatrix } from '../../../../test/support/matrices.js';
import { chiSquare } from './chi-square.js';

const detector = chiSquare({ falseAlarmRate: 0.01 });
const identity = [
  [1, 0],
  [0, 1],
];

test('the statistic is rᵀS⁻¹r over the entries that are present, as S and the gaps change', () => {
  const frames = fc.record({
    residual: fc.array(fc.option(fc.integer({ min: -9, max: 9 }), { nil: Number.NaN }), { minLength: 4, maxLength: 4 }),
    residualCovariance: fc
      .oneof(sparseMatrix(4, 4), fc.constant(Matrix.ones(4, 4)))
      .map(root => gram(root).add(Matrix.eye(4)).to2DArray()),
  });
  fc.assert(
    fc.property(fc.array(frames), inputs => {
      for (const { residual, residualCovariance, statistic } of through(detector, inputs)) {
        const seen = [0, 1, 2, 3].filter(i => !Number.isNaN(residual[i]));
        if (seen.length === 0) expect(statistic).toBeNull();
        else {
          const r = Matrix.rowVector(seen.map(i => residual[i]));
          expectClose(
            statistic,
            r.mmul(inverse(new Matrix(residualCovariance).selection(seen, seen))).mmul(r.transpose()),
          );
        }
      }
    }),
  );
});

test('the degrees of freedom follow the entries that are present', () => {
  const scores = through(
    detector,
    [
      [3, 0],
      [3, Number.NaN],
    ].map(residual => ({ residual, residualCovariance: identity })),
  );
  expectClose(
    scores.map(frame => 9 / frame.score),
    [-2 * Math.log(0.01), 6.6348966010212145],
  );
});

test('the suspect is the channel that breaks a correlation, and not the largest', () => {
  const residualCovariance = [
    [1, 0.99, 0.99],
    [0.99, 1, 0.99],
    [0.99, 0.99, 1],
  ];
  expect(through(detector, [{ residual: [2, 0, 2], residualCovariance }])[0].suspects[0]).toBe(1);
});

test('a reading of 1e300 alarms', () => {
  expect(through(detector, [{ residual: [0, 1e300], residualCovariance: identity }])[0]).toMatchObject({
    alarm: true,
    suspects: [1],
  });
});

test.each([
  [{ y: [1, 2] }, 'chiSquare, step 0: residual is missing: put an estimator before the detector.'],
  [{ y: [1, 2], residual: [0, Number.NaN], residualCovariance: identity }, 'residual[1] is NaN'],
  [{ residual: [0, null], residualCovariance: identity }, 'residual[1] is null'],
  [
    {
      residual: [0, 0],
      residualCovariance: [
        [1, 0],
        [0, Number.NaN],
      ],
    },
    'residualCovariance is not a finite',
  ],
  [{ residual: [0, 0], residualCovariance: null }, 'residualCovariance is null'],
])('a broken estimator is an error, and never "no alarm" (%#)', (frame, message) => {
  expect(() => through(detector, [frame])).toThrow(message);
});
