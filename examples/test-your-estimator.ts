// Finds the bug in a hand-written Kalman filter, and the smallest plant that shows it.
import { estimatorProperties, fromFilter, type GaussianModel } from 'residua/testing';

/** For one state, one input and one sensor. */
function scalarFilter({ A, B, C, W, V }: GaussianModel, mean: number, variance: number) {
  const [a, b, c, w, v] = [A, B, C, W, V].map(matrix => matrix[0][0]);
  return {
    x: mean,
    p: variance,
    predict([u]: number[]): void {
      this.x = a * this.x + b * u;
      this.p = Math.abs(a) * this.p + w; // The bug: this should be a * a * this.p + w.
    },
    update([y]: number[]): void {
      const s = c * c * this.p + v;
      this.x += ((this.p * c) / s) * (y - c * this.x);
      this.p *= v / s;
    },
  };
}

const properties = estimatorProperties(
  (model, { initial }) =>
    fromFilter(
      () => scalarFilter(model, initial.mean[0], initial.covariance[0][0]),
      ({ x, p }) => ({ estimate: [x], covariance: [[p]] }),
    ),
  { states: 1, inputs: 1, outputs: 1, seed: 1, numRuns: process.argv.includes('--quick') ? 20 : 100 },
);

// In a test file, this loop is: for (const { name, assert } of Object.values(properties)) test(name, assert);
for (const { name, check } of Object.values(properties)) {
  const { failure } = await check();
  console.log(failure ? `\n${failure.message}\n` : `Holds: ${name}`);
}
