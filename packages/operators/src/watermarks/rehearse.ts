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
import { Matrix } from 'ml-matrix';
import type { ReplayLoop } from './replay-loop.js';
import { loudness, nextSignal, nextSuspicion, type SignalLaw } from './signal.js';

/** The limit of the test that delays are simulated for: one false alarm in a million frames. */
const LIMIT = 6 * Math.LN10;
const STEPS = 12_000;

interface Rehearsal {
  readonly alarms: number;
  /** The mean square of the signal's loudness. */
  readonly power: number;
  /** The eigenvalues of `Σ⁻¹U`. */
  readonly spreads: number[];
}

/** Simulates the test alone, in a basis where the healthy residual's covariance is `I` and the spread is diagonal. */
function rehearse(
  loop: ReplayLoop,
  { shape, spread, law }: { shape: Matrix; spread: Matrix; law: SignalLaw },
  { steps, replayed }: { steps: number; replayed: boolean },
): Rehearsal {
  const whitening = solveSemidefinite(loop.sigma, covarianceRoot(loop.sigma)).transpose();
  const { values: spreads, vectors } = symmetricEigen(congruence(whitening, spread));
  const [cut, push] = [flatten(loop.cut), flatten(loop.B.mmul(shape))];
  const seen = flatten(vectors.transpose().mmul(whitening).mmul(loop.C));
  const widening = spreads.reduce((sum, value) => sum + Math.log1p(value), 0);
  const random = new Random(0, 'rehearse');
  const [live, recorded, sent] = [zeros(shape.columns), zeros(shape.columns), zeros(shape.columns)];

  // `known` is the live signal's effect, and `past` that of the recorded one.
  let [known, past] = [zeros(cut.rows), zeros(cut.rows)];
  let [sum, alarms, power] = [0, 0, 0];
  for (let step = 0; step < steps; step++) {
    const mean = multiply(seen, known);
    const offset = replayed ? multiply(seen, past) : mean;
    let evidence = -widening;
    for (let i = 0; i < mean.length; i++) {
      const residual = random.gaussian() + mean[i] - offset[i];
      evidence += residual ** 2 - (residual - mean[i]) ** 2 / (1 + spreads[i]);
    }
    sum = nextSuspicion(sum, evidence / 2);
    if (replayed && sum > LIMIT) {
      // Alarms come while the two signals differ. The next splice must not inherit that: a careful one makes them agree.
      [sum, alarms, known] = [0, alarms + 1, past];
      live.splice(0, live.length, ...recorded);
    }
    const gain = loudness(law, sum);
    power += (gain * gain) / steps;
    nextSignal(live, law, random);
    for (let i = 0; i < sent.length; i++) sent[i] = gain * live[i];
    known = addProduct(multiply(cut, known), push, sent);
    if (!replayed) continue;
    nextSignal(recorded, law, random);
    past = addProduct(multiply(cut, past), push, recorded);
  }
  return { alarms, power, spreads };
}

/** The mean steps from a seamless splice to the alarm. */
export function expectedDelay(loop: ReplayLoop, shape: Matrix, spread: Matrix, law: SignalLaw): number {
  const { alarms, spreads } = rehearse(loop, { shape, spread, law }, { steps: STEPS, replayed: true });
  if (alarms >= 100 || (law.boost > 1 && alarms > 0)) return STEPS / alarms - 1;
  // With too few alarms to count, use the mean rate at which the sum climbs: tr(Σ⁻¹U) − ½ ln det(I + Σ⁻¹U).
  return Math.max(STEPS / 100 - 1, LIMIT / spreads.reduce((sum, value) => sum + value - Math.log1p(value) / 2, 0));
}

/** The shape that, with its bursts in healthy running, has the mean power of `steady`. */
export function quietShape(loop: ReplayLoop, steady: Matrix, spread: Matrix, law: SignalLaw): Matrix {
  let power = 1;
  for (const steps of [STEPS, STEPS, 10 * STEPS]) {
    const shape = Matrix.div(steady, Math.sqrt(power));
    power = rehearse(loop, { shape, spread, law }, { steps, replayed: false }).power;
  }
  return Matrix.div(steady, Math.sqrt(power));
}
