// How long the uncertain-model designs take, and what a limit from few samples is worth.
import {
  chiSquare,
  closedLoop,
  designLqg,
  designMlqg,
  fixedGainFilter,
  invertedPendulum,
  MomentAccumulator,
  momentThreshold,
  Random,
  stateFeedback,
  varianceMargin,
} from 'residua';
import { lastValueFrom, map, pipe, toArray } from 'rxjs';
import { formatSeconds } from '../harness.js';

function time(work: string, run: () => unknown, repeats = 1): void {
  const start = process.cpuUsage();
  for (let i = 0; i < repeats; i++) run();
  console.log(`  ${work.padEnd(52)} ${formatSeconds(process.cpuUsage(start).user / 1e6 / repeats).padStart(9)}`);
}

const random = new Random(1);
const matrix = (rows: number, columns: number): number[][] =>
  Array.from({ length: rows }, () =>
    Array.from({ length: columns }, () => random.gaussian() / Math.sqrt(Math.max(rows, columns))),
  );
const nominal = (n: number) => ({ A: matrix(n, n), B: matrix(n, n / 5), C: matrix(n / 5, n), W: 1, V: 1 });
const [small, large] = [nominal(30), nominal(200)];
const directions = { A: [matrix(30, 30), matrix(30, 30), matrix(30, 30)], B: [matrix(30, 6)], C: [matrix(6, 30)] };
const uncertain = (variance: number) => {
  const [A, B, C] = Object.values(directions).map(list => list.map(direction => ({ direction, variance })));
  return { ...small, multiplicative: { A, B, C } };
};
const weights = { Q: 1, R: 1 };

console.log('Processor time');
time('momentThreshold, 6 moments', () => momentThreshold([1, 3, 15, 105, 945, 10395], 0.05), 5000);
time('designLqg, 200 states, no uncertainty', () => designLqg(large, weights));
let edge = 0;
time('varianceMargin, 30 states, 5 directions', () => {
  edge = varianceMargin(uncertain(1));
});
for (const share of [0.5, 0.99])
  time(`designMlqg, the same at ${share} of that margin`, () => designMlqg(uncertain(share * edge), weights));

console.log('Four-moment limits for 1% from short runs of the pendulum at variance 0.3, judged on the whole run');
const plant = invertedPendulum({ variance: 0.3 });
const design = designMlqg(plant.model, weights);
const graph = pipe(fixedGainFilter(plant.model, design), stateFeedback(design.K), chiSquare({ falseAlarmRate: 0.01 }));
const energies = await lastValueFrom(
  closedLoop(plant, graph, { steps: 600_000 }).pipe(
    map(frame => frame.statistic ?? 0),
    toArray(),
  ),
);
const needed = Float64Array.from(energies).sort()[0.99 * energies.length];
for (const length of [100, 300, 1000, 3000]) {
  const estimates = Array.from({ length: energies.length / length }, (_, i) =>
    energies
      .slice(i * length, (i + 1) * length)
      .reduce((sum, q) => sum.add(q), new MomentAccumulator())
      .result(),
  );
  const broken = (confidence?: number): string => {
    const low = estimates.filter(estimate => momentThreshold(estimate, 0.01, { confidence }) < needed);
    return `${((100 * low.length) / estimates.length).toFixed(1)}%`;
  };
  console.log(
    `  ${length} samples: ${broken()} break the promise${length >= 299 ? `; with confidence 0.95, ${broken(0.95)}` : ''}`,
  );
}
console.log();
