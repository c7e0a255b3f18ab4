import { inverse, Matrix } from 'ml-matrix';
import { designLine } from 'residua';
import { expect, test } from 'vitest';
import { simulateParts, unequalLine } from '../../../../test/support/lines.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { productionLine } from './production-line.js';
import { threeStageLine } from './three-stage-line.js';

const design = designLine(threeStageLine());

testOperatorContract('productionLine', () => productionLine(design, { attacks: [{ stage: 1, snr: 2 }] }), [{}, {}, {}]);

test.each([
  ['published', design],
  ['unequal', designLine(unequalLine())],
])('the sample mean and covariance of the %s line are within 4.5 standard errors of its design', (_, design) => {
  const parts = 20_000;
  const Y = new Matrix(simulateParts(design, parts).map(({ y }) => y)).subRowVector(design.mean);
  const [sample, S] = [Y.transpose().mmul(Y).div(parts), design.covariance];
  for (const [i, mean] of Y.mean('column').entries()) {
    expect(Math.abs(mean)).toBeLessThan(4.5 * Math.sqrt(S[i][i] / parts));
    for (let j = 0; j <= i; j++) {
      const error = Math.sqrt((S[i][i] * S[j][j] + S[i][j] ** 2) / parts);
      expect(Math.abs(sample.get(i, j) - S[i][j])).toBeLessThan(4.5 * error);
    }
  }
});

test('attacks move the readings by Hd times the bias, for their parts only, and leave the noise alone', () => {
  const attacks = [
    { stage: 1, bias: [1, 0, -2, 0, 3], from: 1, to: 3 },
    { stage: 3, snr: 2, from: 2 },
  ];
  const [healthy, attacked] = [simulateParts(design, 4), simulateParts(design, 4, attacks)];
  expect(attacked.map(({ truth }) => truth.targets)).toEqual([[], [1], [1, 3], [3]]);
  for (const [k, { y, truth }] of attacked.entries()) {
    const effect = new Matrix(design.Hd).mmul(Matrix.columnVector(truth.bias)).to1DArray();
    expect(y).toEqual(healthy[k].y.map((reading, i) => expect.closeTo(reading + effect[i], 10)));
    expect(y).toEqual(truth.y.map((reading, i) => reading + truth.bias[i]));
  }
  expect(attacked[1].truth.state.slice(0, 6)).toEqual(healthy[1].truth.state.slice(0, 6));
  expect(attacked[1].truth.state.slice(6)).not.toEqual(healthy[1].truth.state.slice(6));
});

test('a bias given by SNR has that size, along the direction given or one drawn from the seed', () => {
  const bias = (attack, seed) => simulateParts(design, 1, [{ stage: 2, ...attack }], seed)[0].truth.bias.slice(10, 15);
  const precision = inverse(new Matrix(design.covariance).subMatrix(10, 14, 10, 14));
  const biases = [bias({ snr: 1.4 }, 1), bias({ snr: 1.4 }, 2), bias({ snr: 1.4, direction: [0, -7, 0, 0, 0] })];
  for (const own of biases) expect(new Matrix([own]).mmul(precision).dot(own)).toBeCloseTo(1.4 ** 2, 10);
  expect(biases[0]).not.toEqual(biases[1]);
  expect(biases[2].map(Math.sign)).toEqual([0, -1, 0, 0, 0]);
});

test.each([
  [{ stage: 4, snr: 1 }, 'attacks[0].stage is 4'],
  [{ stage: 1 }, 'Stage 1: an attack takes either bias, or snr'],
  [{ stage: 2, bias: [1] }, 'Stage 2: bias has 1 entry: it needs 5'],
  [{ stage: 2, snr: 1, direction: [0, 0, 0, 0, 0] }, 'direction cannot be scaled'],
  [{ stage: 2, snr: 1, from: 5, to: 5 }, 'attacks[0].to is 5'],
])('a bad attack is refused: %j', (attack, message) => {
  expect(() => productionLine(design, { attacks: [attack] })).toThrow(message);
});

test('a line in place of its design gets advice', () => {
  expect(() => productionLine(threeStageLine())).toThrow('pass it designLine(line)');
});
