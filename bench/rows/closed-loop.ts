import assert from 'node:assert/strict';
import { inverse, Matrix } from 'ml-matrix';
import {
  chiSquare,
  chiSquareThreshold,
  closedLoop,
  dare,
  kalmanFilter,
  linearPlant,
  Random,
  stateFeedback,
} from 'residua';
import { pipe } from 'rxjs';
import { compare } from '../harness.js';
import { gaussianSystem } from '../support/gaussian-system.js';

const STEPS = 500_000;
const falseAlarmRate = 0.01;
const [n, m, p] = [4, 2, 2];
const model = { ...gaussianSystem(n, m, p), W: 0.09, V: 0.04 };
const { K } = dare({ A: model.A, B: model.B, Q: 1, R: 1 });

const loop = closedLoop(
  linearPlant(model),
  pipe(kalmanFilter(model, { steady: true }), stateFeedback(K), chiSquare({ falseAlarmRate })),
  { seed: 1, steps: STEPS },
);

const sensors = new Matrix(model.C);
const P = new Matrix(dare({ A: new Matrix(model.A).transpose(), B: sensors.transpose(), Q: model.W, R: model.V }).X);
const precision = inverse(
  sensors
    .mmul(P)
    .mmul(sensors.transpose())
    .add(Matrix.eye(m, m, model.V)),
);
const matrices = [
  model.A,
  model.B,
  model.C,
  K,
  P.mmul(sensors.transpose()).mmul(precision).to2DArray(),
  precision.to2DArray(),
];

/** The same loop and the same noise, with no frames, no checks and no allocation. */
function byHand(): number[] {
  const [A, B, C, gain, G, weight] = matrices.map(rows => Float64Array.from(rows.flat()));
  const [x, next, estimate, prediction, r, u] = [n, n, n, n, m, p].map(size => new Float64Array(size));
  const [process, noise] = [new Random(1, 'process'), new Random(1, 'sensors')];
  const [w, v, limit] = [Math.sqrt(model.W), Math.sqrt(model.V), chiSquareThreshold(m, falseAlarmRate)];
  let [alarms, total] = [0, 0];
  for (let k = 0; k < STEPS; k++) {
    for (let i = 0; i < n; i++) {
      let real = w * process.gaussian();
      let believed = 0;
      for (let j = 0; j < n; j++) {
        real += A[i * n + j] * x[j];
        believed += A[i * n + j] * estimate[j];
      }
      let push = 0;
      for (let j = 0; j < p; j++) push += B[i * p + j] * u[j];
      next[i] = real + push;
      prediction[i] = believed + push;
    }
    for (let i = 0; i < m; i++) {
      let sum = v * noise.gaussian();
      for (let j = 0; j < n; j++) sum += C[i * n + j] * (next[j] - prediction[j]);
      r[i] = sum;
    }
    for (let i = 0; i < n; i++) {
      let sum = prediction[i];
      for (let j = 0; j < m; j++) sum += G[i * m + j] * r[j];
      estimate[i] = sum;
      x[i] = next[i];
    }
    for (let i = 0; i < p; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum -= gain[i * n + j] * prediction[j];
      u[i] = sum;
    }
    let statistic = 0;
    for (let i = 0; i < m; i++) for (let j = 0; j < m; j++) statistic += r[i] * weight[i * m + j] * r[j];
    total += statistic;
    if (statistic > limit) alarms++;
  }
  return [alarms, total];
}

await compare<number[]>({
  work: 'A closed loop of plant, filter, controller and detector, 4 states',
  unit: 'step',
  reach: 1 / 2,
  ours: {
    name: 'closedLoop',
    units: STEPS,
    run() {
      const sums = [0, 0];
      loop.subscribe(({ alarm, statistic }) => {
        sums[1] += statistic ?? 0;
        if (alarm) sums[0]++;
      });
      return sums;
    },
  },
  peers: [{ name: 'one loop over flat arrays', units: STEPS, run: byHand }],
  agree: (ours, theirs) =>
    assert.ok(ours[0] === theirs[0] && Math.abs(ours[1] / theirs[1] - 1) < 1e-9, `${ours} is not ${theirs}`),
});
