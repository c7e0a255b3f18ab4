// Runs the testing kit on the npm package kalman-filter, and reports what holds and what does not.
import { createRequire } from 'node:module';
import { estimatorProperties, fromFilter, type GaussianTrial } from 'residua/testing';

// The package has no type declarations.
const { KalmanFilter, State } = createRequire(import.meta.url)('kalman-filter');

interface Belief {
  readonly mean: number[][];
  readonly covariance: number[][];
}

function packageFilter({ A, B, C, W, V }: GaussianTrial['model'], { mean, covariance }: GaussianTrial['initial']) {
  let belief: Belief = { mean: mean.map(entry => [entry]), covariance };
  const filter = new KalmanFilter({
    dynamic: {
      dimension: A.length,
      transition: A,
      covariance: W,
      init: { ...belief, index: -1 },
      constant: ({ u }: { u: number[] }) => B.map(row => [row.reduce((sum, entry, j) => sum + entry * u[j], 0)]),
    },
    observation: { dimension: C.length, stateProjection: C, covariance: V },
  });
  return {
    predict(u: number[]): void {
      belief = filter.predict({ previousCorrected: new State(belief), u });
    },
    update(y: number[]): void {
      belief = filter.correct({ predicted: belief, observation: y });
    },
    save: (): Belief => ({ mean: belief.mean, covariance: belief.covariance }),
    restore(saved: Belief): void {
      belief = saved;
    },
    read: () => ({ estimate: belief.mean.flat(), covariance: belief.covariance }),
  };
}

const properties = estimatorProperties(
  (model, { initial }) =>
    fromFilter(
      () => packageFilter(model, initial),
      filter => filter.read(),
    ),
  { seed: 1, numRuns: process.argv.includes('--quick') ? 12 : 100 },
);

for (const { name, check } of Object.values(properties)) {
  const { failure } = await check();
  console.log(failure ? `\n${failure.message}\n` : `Holds: ${name}`);
}
