// Reproduces the tables of Renganathan, Gravell, Ruths and Summers, with the published values in brackets.
import {
  chiSquare,
  chiSquareThreshold,
  closedLoop,
  designLqg,
  designMlqg,
  fixedGainFilter,
  invertedPendulum,
  MomentAccumulator,
  momentThreshold,
  stateFeedback,
} from 'residua';
import { pipe } from 'rxjs';

const steps = process.argv.includes('--quick') ? 5000 : 1e7;
const weights = { Q: 1, R: 1 };
const beside = (value: number, digits: number, published?: number): string =>
  `${value.toFixed(digits)} (${published ?? '–'})`;

console.log('Mean-square radius');
console.table(
  [
    [0.02, 0.9105, 0.8908],
    [0.04, 0.9414, 0.9071],
    [0.06, 0.9625, 0.9159],
    [0.08, 0.9789, 0.9217],
    [0.1, 0.9926, 0.9259],
  ].map(([variance, lqg, mlqg]) => {
    const { model } = invertedPendulum({ variance });
    return {
      variance,
      LQG: beside(designLqg(model, weights).meanSquareRadius, 4, lqg),
      MLQG: beside(designMlqg(model, weights).meanSquareRadius, 4, mlqg),
    };
  }),
);

const cells = [
  { name: 'LQG', variance: 0.06, radius: 0.9625, limit: 8.422, alarms: 0.86 },
  { name: 'MLQG', variance: 0.06, radius: 0.9159, limit: 8.247, alarms: 0.89 },
  { name: 'MLQG', variance: 0.15, radius: 0.9329, spread: 6.54, limit: 8.31, alarms: 0.88 },
  { name: 'MLQG', variance: 0.2, radius: 0.9372, spread: 6.73, limit: 8.37, alarms: 0.87 },
  { name: 'MLQG', variance: 0.25, radius: 0.9403, spread: 6.92, limit: 8.67, alarms: 0.79 },
  { name: 'MLQG', variance: 0.3, radius: 0.9426, spread: 7.1, limit: 8.91, alarms: 0.74 },
];
const rows = [];
for (const { name, variance, ...published } of cells) {
  const plant = invertedPendulum({ variance });
  const design = (name === 'LQG' ? designLqg : designMlqg)(plant.model, weights);
  if (design.residualCovariance === null) throw new Error(`${name} is unstable at variance ${variance}.`);
  const compensator = pipe(fixedGainFilter(plant.model, design), stateFeedback(design.K));

  // The limit is known only at the end, so a histogram of the energy, in thousandths, counts the alarms in flat memory.
  const accumulator = new MomentAccumulator(4);
  const histogram = new Uint32Array(1e6);
  closedLoop(plant, pipe(compensator, chiSquare({ falseAlarmRate: 0.05 })), { seed: 1, steps }).subscribe(
    ({ statistic }) => {
      if (statistic === null) return;
      accumulator.add(statistic);
      histogram[Math.min(Math.floor(1000 * statistic), histogram.length - 1)]++;
    },
  );
  const estimate = accumulator.result();
  const percent = [0.05, 0.001]
    .flatMap(rate => [momentThreshold(estimate, rate), chiSquareThreshold(1, rate)])
    .map(limit => (100 / steps) * histogram.subarray(Math.round(1000 * limit)).reduce((sum, count) => sum + count, 0));
  rows.push({
    design: `${name} ${variance}`,
    radius: beside(design.meanSquareRadius, 4, published.radius),
    Σr: beside(design.residualCovariance[0][0], 2, published.spread),
    'E q': estimate.moments[0].toFixed(3),
    limit: beside(momentThreshold(estimate, 0.05), 3, published.limit),
    'moments 5%': beside(percent[0], 2, published.alarms),
    'χ² 5%': percent[1].toFixed(2),
    'moments 0.1%': percent[2].toFixed(3),
    'χ² 0.1%': percent[3].toFixed(3),
  });
  console.error(`${rows.length} of ${cells.length} done${estimate.warning ? `. ${estimate.warning}` : ''}`);
}
console.log(`The four-moment limit for 5%, and each limit's real false-alarm rate in percent, over ${steps} steps`);
console.table(rows);
