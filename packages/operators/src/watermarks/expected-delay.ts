import {
  addProduct,
  congruence,
  covarianceRoot,
  flatten,
  multiply,
  Random,
  solveSemidefinite,
  symmetricEigen,
  zeros,
} from '@residua/math';
import type { Matrix } from 'ml-matrix';
import type { ReplayLoop } from './replay-loop.js';
import { nextSignal, type SignalLaw } from './signal.js';

/** The limit of the test that delays are simulated for: one false alarm in a million frames. */
const LIMIT = 6 * Math.LN10;
const STEPS = 12_000;

/**
 * The mean delay of the CUSUM test after a seamless splice, from a fixed number of simulated steps.
 * The residual is taken in a basis where its healthy covariance is `I` and the spread `U` is diagonal.
 */
export function expectedDelay(loop: ReplayLoop, shape: Matrix, spread: Matrix, law: SignalLaw): number {
  const whitening = solveSemidefinite(loop.sigma, covarianceRoot(loop.sigma)).transpose();
  const { values, vectors } = symmetricEigen(congruence(whitening, spread));
  const [cut, push] = [flatten(loop.cut), flatten(loop.B.mmul(shape))];
  const seen = flatten(vectors.transpose().mmul(whitening).mmul(loop.C));
  const random = new Random(0, 'expectedDelay');
  const [live, recorded] = [zeros(shape.columns), zeros(shape.columns)];
  const moved = (state: number[], signal: number[]): number[] => addProduct(multiply(cut, state), push, signal);

  let [known, gap] = [zeros(cut.rows), zeros(cut.rows)];
  let [sum, alarms] = [0, 0];
  for (let step = 0; step < STEPS; step++) {
    const [mean, offset] = [multiply(seen, known), multiply(seen, gap)];
    let evidence = 0;
    for (let i = 0; i < mean.length; i++) {
      const residual = random.gaussian() + offset[i];
      evidence += (residual ** 2 - (residual - mean[i]) ** 2 / (1 + values[i]) - Math.log1p(values[i])) / 2;
    }
    sum = Math.max(0, sum + evidence);
    nextSignal(live, law, random);
    nextSignal(recorded, law, random);
    known = moved(known, live);
    gap = moved(
      gap,
      live.map((entry, i) => entry - recorded[i]),
    );
    if (sum <= LIMIT) continue;
    // Alarms come while the two signals differ. The next splice must not inherit that: a careful one makes them agree.
    [sum, alarms, gap] = [0, alarms + 1, zeros(cut.rows)];
    recorded.splice(0, recorded.length, ...live);
  }
  // With too few alarms to count, use the mean rate at which the sum climbs: tr(Σ⁻¹U) − ½ ln det(I + Σ⁻¹U).
  const climb = values.reduce((total, value) => total + value - Math.log1p(value) / 2, 0);
  return alarms >= 100 ? STEPS / alarms - 1 : Math.max(STEPS / 100 - 1, LIMIT / climb);
}
