import { Random } from '@residua/math';

const ROOT = [
  [1, 0, 0],
  [6, 8, 0],
  [-0.05, 0.02, 0.1],
];
const residualCovariance = ROOT.map(a => ROOT.map(b => a.reduce((sum, entry, i) => sum + entry * b[i], 0)));

/** Correlated Gaussian residuals on three channels of unlike sizes. `alter` may change each one. */
export function* residuals(
  length: number,
  seed: number,
  alter = (residual: number[], _k: number, _random: Random) => residual,
) {
  const random = new Random(seed);
  for (let k = 0; k < length; k++) {
    const [a, b, c] = [random.gaussian(), random.gaussian(), random.gaussian()];
    yield {
      k,
      residual: alter(
        ROOT.map(row => row[0] * a + row[1] * b + row[2] * c),
        k,
        random,
      ),
      residualCovariance,
    };
  }
}

/** Loses each reading one time in ten. */
export const patchy = (residual: number[], _k: number, random: Random): number[] =>
  residual.map(entry => (random.uniform() < 0.1 ? Number.NaN : entry));
