import {
  biasSignatures,
  chiSquare,
  cusum,
  inParallel,
  kalmanFilter,
  localise,
  mewma,
  momentDetector,
  persist,
  setMembership,
  tooQuiet,
  vote,
  windowedChiSquare,
  zonotopicKalmanFilter,
} from 'residua';
import { detectorProperties, setDetectorProperties } from 'residua/testing';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { testProperties } from './support/properties.js';
import { runs } from './support/runs.js';

const falseAlarmRate = 0.05;
const rate = { falseAlarmRate };
const numRuns = runs(16);

const afterKalman = (detector, options = {}) =>
  detectorProperties((model, start) => pipe(kalmanFilter(model, start), detector(model)), {
    numRuns,
    ...rate,
    ...options,
  });

/** The first raw moments of a chi-square variable. */
const momentsFor = p => [p, p * (p + 2), p * (p + 2) * (p + 4)];

// Its limit takes a while to find, and it keeps no state between subscribers.
const shared = cusum(rate);

testProperties(
  'chiSquare',
  afterKalman(() => chiSquare(rate)),
);
testProperties(
  'windowedChiSquare',
  afterKalman(() => windowedChiSquare({ window: 3, ...rate })),
);
testProperties(
  'cusum',
  afterKalman(() => shared),
);
testProperties(
  'momentDetector',
  afterKalman(({ C }) => momentDetector({ moments: momentsFor(C.length), ...rate })),
);

// These three keep a sum for each sensor, which other coordinates would mix. tooQuiet looks for too little, not too much.
testProperties(
  'mewma',
  afterKalman(() => mewma(rate)),
  ['coordinates'],
);
testProperties(
  'tooQuiet',
  afterKalman(() => tooQuiet({ window: 3, ...rate })),
  ['coordinates', 'findsBias'],
);
testProperties(
  'localise',
  afterKalman(model => localise({ covariance: biasSignatures(model).covariance, ...rate }), { numRuns: runs(8) }),
  ['coordinates'],
);

testProperties(
  'inParallel, vote and persist',
  afterKalman(
    () =>
      pipe(
        inParallel({ fast: chiSquare(rate), slow: shared }),
        vote({ atLeast: 'all' }),
        persist({ atLeast: 2, window: 3 }),
      ),
    { steps: { min: 4, max: 12 }, missing: false },
  ),
);

const afterSets = (options, missing = true) =>
  setDetectorProperties(
    (model, start) => pipe(zonotopicKalmanFilter(model, { ...start, ...options }), setMembership()),
    {
      numRuns,
      missing,
    },
  );

// A trial can outgrow the default columns, and a reduced set depends on the axes and their scales.
const unreduced = afterSets({ columns: 1000 });
testProperties('setMembership', { ...afterSets({}), units: unreduced.units, coordinates: unreduced.coordinates });

test('a score depends on the coordinates only once the set has been reduced', async () => {
  const model = {
    A: [
      [0.5, 0],
      [0, 1],
    ],
    B: [[0], [1]],
    C: [[0, 1]],
    E: [
      [1, 0, 0],
      [0, 0.5, 0.09],
    ],
    F: [[1, 1, 1, 1]],
  };
  // Each step adds 7 generators, so the twelfth passes the 80 that two states get.
  const steps = Array(12).fill({ u: [0], w: [0, 0, 0], v: [0, 0, 0, 0] });
  const example = {
    trial: { model, initial: { center: [0, 0], generators: [[0], [1]] }, start: [1], steps },
    mixing: { states: [-0.5], inputs: [0], outputs: [0] },
  };
  await unreduced.coordinates.replay(example);
  await expect(afterSets({}).coordinates.replay(example)).rejects.toThrow('At step 11');
});

// The steady residual set has a thin margin for rounding, which lies along the sensors' axes.
// After a gap it is a reduced set, which depends on the units too.
const { units } = afterSets({ steady: true }, false);
testProperties('setMembership after a steady filter', { ...afterSets({ steady: true }), units }, ['coordinates']);
