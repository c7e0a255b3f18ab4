import { symmetrise } from '@residua/math';
import { inverse, Matrix, solve } from 'ml-matrix';
import {
  dare,
  extendedKalmanFilter,
  fixedGainFilter,
  kalmanFilter,
  unscentedKalmanFilter,
  zonotopicKalmanFilter,
} from 'residua';
import { estimatorProperties, gaussianTrials, multiplicativeModels, setEstimatorProperties } from 'residua/testing';
import { testProperties } from './support/properties.js';
import { runs } from './support/runs.js';

const numRuns = runs(24);
const transpose = M => new Matrix(M).transpose();
const times = (M, x) => M.map(row => row.reduce((sum, entry, j) => sum + entry * x[j], 0));

const asFunctions = ({ A, B, C, W, V }) => ({
  advance: (x, u) => times(A, x).map((entry, i) => entry + times(B, u)[i]),
  output: x => times(C, x),
  W,
  V,
});

/** A steady filter's covariance is true only of a plant about which it already knows that much. */
const settledTrials = gaussianTrials().map(trial => {
  const { A, C, W, V } = trial.model;
  const P = new Matrix(dare({ A: transpose(A), B: transpose(C), Q: W, R: V }).X);
  const information = inverse(P).add(transpose(C).mmul(solve(V, C)));
  const covariance = symmetrise(inverse(information)).to2DArray();
  return { ...trial, initial: { ...trial.initial, covariance } };
});

testProperties('kalmanFilter', estimatorProperties(kalmanFilter, { numRuns }));

testProperties(
  'kalmanFilter, with singular noise and no inputs',
  estimatorProperties(kalmanFilter, { numRuns, singular: true, inputs: { min: 0, max: 1 } }),
);

testProperties(
  'kalmanFilter, until its gain has settled',
  estimatorProperties(kalmanFilter, { numRuns: runs(4), stability: 'stable', steps: { min: 30, max: 40 } }),
);

testProperties(
  'the steady kalmanFilter',
  estimatorProperties((model, options) => kalmanFilter(model, { ...options, steady: true }), {
    numRuns,
    trials: settledTrials,
  }),
);

testProperties(
  'extendedKalmanFilter',
  estimatorProperties((model, options) => extendedKalmanFilter(asFunctions(model), options), { numRuns }),
);

testProperties(
  'unscentedKalmanFilter',
  estimatorProperties((model, options) => unscentedKalmanFilter(asFunctions(model), options), { numRuns }),
);

const gainOf = ({ A, B, C, W, V }) => ({
  K: Matrix.zeros(B[0].length, A.length),
  L: transpose(dare({ A: transpose(A), B: transpose(C), Q: W, R: V }).K),
});

testProperties(
  'fixedGainFilter',
  estimatorProperties((model, options) => fixedGainFilter(model, gainOf(model), options), { numRuns: runs(12) }),
);

// Its covariances are those of the settled closed loop, which a trial's open-loop inputs do not make.
testProperties(
  'fixedGainFilter, with multiplicative noise',
  estimatorProperties((model, options) => fixedGainFilter(model, gainOf(model), options), {
    numRuns: runs(12),
    model: multiplicativeModels(),
  }),
  ['consistent'],
);

// A trial can outgrow the default columns, and a reduced set depends on the axes and their scales.
const unreduced = setEstimatorProperties(
  (model, options) => zonotopicKalmanFilter(model, { ...options, columns: 1000 }),
  { numRuns, singular: true },
);
testProperties('zonotopicKalmanFilter', {
  ...setEstimatorProperties(zonotopicKalmanFilter, { numRuns, singular: true }),
  units: unreduced.units,
  coordinates: unreduced.coordinates,
});

const steadySets = (model, options) => zonotopicKalmanFilter(model, { ...options, steady: true });
// After a gap its gain comes from a reduced set.
const { units, coordinates } = setEstimatorProperties(steadySets, { numRuns, missing: false });
testProperties('the steady zonotopicKalmanFilter', {
  ...setEstimatorProperties(steadySets, { numRuns }),
  units,
  coordinates,
});

// Which generators are merged, and into what, depends on the axes and their scales.
for (const method of ['box', 'cluster']) {
  testProperties(
    `zonotopicKalmanFilter, reduced by ${method} at every step`,
    setEstimatorProperties(
      (model, options) =>
        zonotopicKalmanFilter(model, { ...options, columns: 3 * model.A.length, reduction: { method } }),
      { numRuns },
    ),
    ['units', 'coordinates'],
  );
}
