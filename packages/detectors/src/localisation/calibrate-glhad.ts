import { ResiduaError } from '@residua/core';
import { block, blockMatrix, chiSquareThreshold, flatten, multiply, orthonormalGroups, Random } from '@residua/math';
import type { GlhadModel } from './glhad-model.js';
import { HealthyScores } from './healthy-scores.js';

const DRAWS = 20_000;
const FEWEST_DRAWS = 4000;

/** The draws shrink with the square of a line's size, to keep its calibration to seconds. */
const MOST_WORK = 2e8;

/**
 * The factor on the limits at `level` with which healthy parts alarm at `rate`. Most draws have one stage's scores
 * made larger, and are weighted back, so that a rare alarm takes no more draws than a common one.
 */
export function calibrateGlhad(model: GlhadModel, penalty: number, level: number, rate: number): number {
  const { root, starts } = model;
  const groups = orthonormalGroups(root.mmul(root.transpose()), model.ranks);
  const rows = model.ranks.map((rank, k) => block(root, starts[k], 0, rank, root.columns));
  const standard = rows.map((own, k) => groups.bases[k].transpose().mmul(own));
  const colour = rows.map((own, k) => flatten(own.mmul(standard[k].transpose())));
  // Where stages share directions, the lasso would magnify any part of a draw that no reading could cause.
  const healthy = new HealthyScores(groups, blockMatrix(standard.map(own => [own])));
  const { tested, ranks } = healthy;
  const limits = model.limits(level, penalty);
  const inflation = ranks.map(rank => (rank > 0 ? chiSquareThreshold(rank, level) / rank : 1));
  const random = new Random(0, 'calibration');
  const scores = new Float64Array(healthy.length);
  const wanted = Math.max(FEWEST_DRAWS, Math.min(DRAWS, MOST_WORK / healthy.length ** 2));
  // Each round draws once for each stage, and once with no stage made larger, which bounds the weights.
  const rounds = Math.ceil(wanted / (tested.length + 1));

  const draws: { score: number; weight: number }[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const larger of [...tested, undefined]) {
      healthy.draw(random, scores);
      if (larger !== undefined) healthy.impose(scores, larger, inflation[larger] * healthy.energy(scores, larger));
      let density = 1;
      for (const k of tested) {
        density += Math.exp(
          (healthy.energy(scores, k) * (1 - 1 / inflation[k]) - ranks[k] * Math.log(inflation[k])) / 2,
        );
      }
      const all = Array.from(scores);
      const c = colour.flatMap((own, k) => multiply(own, all.slice(healthy.starts[k], healthy.starts[k + 1])));
      const { statistics } = model.fit(c, penalty);
      const score = Math.max(...tested.map(k => statistics[k] / (limits[k] as number)));
      draws.push({ score, weight: 1 / (density * rounds) });
    }
  }

  let beyond = 0;
  for (const { score, weight } of draws.sort((a, b) => b.score - a.score)) {
    beyond += weight;
    if (beyond >= rate && score > 0) return score;
  }
  const cause = `With the penalty ${penalty}, the lasso is zero for too many healthy parts`;
  throw new ResiduaError('NO_SOLUTION', `${cause} to alarm at the rate ${rate}: lower the penalty.`);
}
